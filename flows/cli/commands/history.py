"""`minga history [--json]`"""

import json
from pathlib import Path
from typing import Any

from minga.flows.language import say, terminal_translator
from minga.report import in_columns, match_share
from minga.tasks.archive import Publication, describe_origin, list_published, recover
from minga.translation import message, phrase

_FORMAT = 1
_HEADINGS = (
    phrase("name"),
    phrase("published (UTC)"),
    phrase("by"),
    phrase("year"),
    phrase("started from"),
    phrase("value"),
    phrase("gap"),
    phrase("match"),
)


def run(folder: Path, as_json: bool) -> None:
    """Print the published plans, oldest first."""
    recover(folder)
    plans = list_published(folder)
    if as_json:
        print(json.dumps({"format": _FORMAT, "plans": [_entry(plan) for plan in plans]}, indent=2))
    elif plans:
        translate = terminal_translator()
        rows = [map(translate, _HEADINGS), *(map(translate.render, _row(plan)) for plan in plans)]
        say(in_columns([list(row) for row in rows]))
    else:
        say(message("No plan has been published yet. Run `minga publish NAME`."))


def _entry(plan: Publication) -> dict[str, Any]:
    facts = plan.model_dump(mode="json", include={"published_at", "published_by", "baseline"})
    figures = plan.figures | {"partial": plan.partial, "match": match_share(plan.figures)}
    facts |= {
        "baseline_source": plan.baseline and plan.baseline_source,
        "baseline_use": plan.baseline and plan.baseline_use,
    }
    return {"name": plan.name, "tag": plan.tag, "year": plan.year, **facts, **figures}


def _row(plan: Publication) -> tuple[str, ...]:
    return (
        plan.title,
        f"{plan.published_at:%Y-%m-%d %H:%M}",
        plan.published_by,
        str(plan.year),
        describe_origin(plan),
        message("{n:,.0f}", n=plan.figures["value"]["total"]),
        message("{n:.2%}", n=plan.figures["gap"]["total"]),
        message("{n:.1%}", n=match_share(plan.figures)),
    )
