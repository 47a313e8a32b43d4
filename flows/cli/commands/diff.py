"""`minga diff A [B] [--json]`"""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

from minga.domain import Hospital
from minga.errors import UsageError
from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say, terminal_translator
from minga.params import Params
from minga.replanning.changes import (
    Arrangement,
    as_data,
    as_text,
    compare,
    compare_params,
    read_arrangement,
)
from minga.tasks.archive import load_published
from minga.tasks.baselines import open_edited, publications_of
from minga.tasks.dvc import open_pipeline
from minga.tasks.workspace import is_edited, paths
from minga.translation import message

_FORMAT = 1


@dataclass(frozen=True)
class _ComparedPlan:
    name: str | None
    """The current plan has none."""
    plan: Arrangement
    params: Params
    stale: bool = False
    edited: bool = False

    @property
    def title(self) -> str:
        return (self.name or message("the current plan")) + (
            " " + message("(partial)") if self.plan.partial else ""
        )


def run(folder: Path, first: str, second: str | None, as_json: bool) -> None:
    """Print what differs between two plans, each published or in a folder, or the current one."""
    old = _named(folder, first)
    new = _current(folder) if second is None else _named(folder, second)
    changes, settings = compare(old.plan, new.plan), compare_params(old.params, new.params)
    if as_json:
        current = None if new.name else {"stale": new.stale, "edited": new.edited}
        heading = {"format": _FORMAT, "from": old.name, "to": new.name, "current": current}
        partial = {"partial": {"from": old.plan.partial, "to": new.plan.partial}}
        print(json.dumps(heading | partial | as_data(changes, settings), indent=2))
        return
    if new.stale:
        say(
            message(
                "The current plan is out of date. The inputs and parameters compared are today's; "
                "the owners and the days are those in {plan}.",
                plan=paths.PLAN,
            )
        )
    if new.edited:
        say(
            message(
                "{plan} was edited by hand, and is compared as it is. Run `minga verify`.",
                plan=paths.PLAN,
            )
        )
    pair = message("between {old} and {new}", old=old.title, new=new.title)
    text = as_text(changes, settings, terminal_translator())
    say(
        message("Differences {pair}:\n\n{text}", pair=pair, text=text)
        if text
        else message("No differences {pair}.", pair=pair)
    )


def _named(root: Path, name: str) -> _ComparedPlan:
    """Load the published plan of this name, or else the folder. ./NAME always means the folder."""
    is_published = any(plan.name == name for plan in publications_of(root))
    if name and not is_published and Path(root / name).exists():
        ingested, params = read_inputs(root)
        return _ComparedPlan(name, _read(root, name, ingested.hospital)[0], params)
    published = load_published(root, name)
    plan = published.baseline
    return _ComparedPlan(plan.name, Arrangement.of(plan.hospital, plan), published.params)


def _current(root: Path) -> _ComparedPlan:
    with open_pipeline(root) as pipeline:
        if not (root / paths.PLAN).is_dir():
            raise UsageError(
                message("There is no current plan. Run `minga plan`, or name a second plan.")
            )
        ingested, params = read_inputs(root)
        plan, has_edits = _read(root, str(paths.PLAN), ingested.hospital)
        edited = has_edits or is_edited(root)
        pipeline.prepare()
        stale = pipeline.has_unplanned_inputs() if edited else not pipeline.is_up_to_date()
        return _ComparedPlan(None, plan, params, stale, edited)


def _read(root: Path, place: str, hospital: Hospital) -> tuple[Arrangement, bool]:
    """Read a plan's files, and tell whether a workbook's edits are in it."""
    with open_edited(root, place, hospital) as plan:
        for warning in plan.warnings:
            say(message("Warning: {line}", line=warning), file=sys.stderr)
        return read_arrangement(plan.folder, hospital), bool(plan.edits)
