"""`minga history [--json]`"""

import json
import shlex
from pathlib import Path
from typing import Any

from minga.flows.language import say, terminal_translator
from minga.report import in_columns, match_share
from minga.tasks.archive import (
    Publication,
    Whereabouts,
    describe_origin,
    find_forks,
    git_tag,
    list_published,
    locate_data,
    recover,
)
from minga.tasks.git import open_git
from minga.translation import join, listing, message, phrase

_FORMAT = 1
_HEADINGS = (
    phrase("name"),
    phrase("published (UTC)"),
    phrase("by"),
    phrase("year"),
    phrase("holds from"),
    phrase("started from"),
    phrase("value"),
    phrase("gap"),
    phrase("match"),
    phrase("notes"),
)


def run(folder: Path, as_json: bool) -> None:
    """Print the published plans, oldest first, with any forks and any data that is lost."""
    recover(folder)
    plans = list_published(folder)
    forks, data, git = find_forks(folder, plans), locate_data(folder, plans), open_git(folder)
    if as_json:
        entries = [
            _entry(plan)
            | {"tag": git_tag(git, plan.tag), "forks": forks[plan.name], "data": data[plan.name]}
            for plan in plans
        ]
        print(json.dumps({"format": _FORMAT, "plans": entries}, indent=2))
    elif plans:
        translate = terminal_translator()
        cells = ((*_row(plan), _notes(forks[plan.name], data[plan.name])) for plan in plans)
        rows = [map(translate, _HEADINGS), *(map(translate.render, row) for row in cells)]
        say(in_columns([list(row) for row in rows]))
        for newest in {plan.year: plan for plan in plans}.values():
            if forks[newest.name]:
                say(_fork_advice(newest.name, forks[newest.name]))
        for name, place in data.items():
            if advice := _data_advice(name, place):
                say(advice)
    else:
        say(message("No plan has been published yet. Run `minga publish NAME`."))


def _entry(plan: Publication) -> dict[str, Any]:
    facts = plan.model_dump(mode="json", include={"published_at", "published_by", "baseline"})
    figures = plan.figures | {"partial": plan.partial, "match": match_share(plan.figures)}
    facts |= {
        "effective": str(plan.holds_from),
        "baseline_source": plan.baseline and plan.baseline_source,
        "baseline_use": plan.baseline and plan.baseline_use,
    }
    return {"name": plan.name, "year": plan.year, **facts, **figures}


def _row(plan: Publication) -> tuple[str, ...]:
    return (
        plan.title,
        f"{plan.published_at:%Y-%m-%d %H:%M}",
        plan.published_by,
        str(plan.year),
        str(plan.holds_from),
        describe_origin(plan),
        message("{n:,.0f}", n=plan.figures["value"]["total"]),
        message("{n:.2%}", n=plan.figures["gap"]["total"]),
        message("{n:.1%}", n=match_share(plan.figures)),
    )


def _notes(forks: list[str], place: Whereabouts) -> str:
    notes = [message("FORK with {names}", names=listing(forks))] if forks else []
    lost = {
        "spare": message("data in a spare copy only"),
        "unreachable": message("data missing here"),
        "gone": message("DATA GONE"),
    }
    return join("; ", [*notes, lost[place]] if place in lost else notes)


def _fork_advice(name: str, others: list[str]) -> str:
    return message(
        "{names} fork the record: neither took account of the other, so they may put two doctors "
        "in one box. Compare them with `minga diff`, restore one with `minga restore`, add the "
        "other's changes to its tables, replan from it and publish.",
        names=listing([*others, name]),
    )


def _data_advice(name: str, place: Whereabouts) -> str | None:
    return {
        "spare": message(
            "DVC has lost the data of {name}, perhaps to `dvc gc`. To put it back from its spare "
            "copy, run `minga audit {quoted}` and `dvc push`.",
            name=name,
            quoted=shlex.quote(name),
        ),
        "unreachable": message(
            "The data of {name} is missing here, and the DVC remote cannot be reached.", name=name
        ),
        "gone": message(
            "The data of {name} is gone: it is neither in DVC's cache nor on a remote. It was "
            "deleted, or never pushed. Run `dvc push` in a clone that has it.",
            name=name,
        ),
    }.get(place)
