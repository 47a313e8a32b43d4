"""`minga diff A [B] [--json]`"""

import json
from dataclasses import dataclass
from pathlib import Path

from minga.analysis.changes import (
    Arrangement,
    as_data,
    as_text,
    compare,
    compare_params,
    read_arrangement,
)
from minga.errors import UsageError
from minga.flows.cli.inputs import read_inputs
from minga.params import Params
from minga.tasks.archive import load_published
from minga.tasks.dvc import open_pipeline
from minga.tasks.workspace import is_edited, paths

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
        return (self.name or "the current plan") + " (partial)" * self.plan.partial


def run(folder: Path, first: str, second: str | None, as_json: bool) -> None:
    """Print what differs between a published plan and another, or the current one."""
    old = _published(folder, first)
    new = _current(folder) if second is None else _published(folder, second)
    changes, settings = compare(old.plan, new.plan), compare_params(old.params, new.params)
    if as_json:
        current = None if new.name else {"stale": new.stale, "edited": new.edited}
        heading = {"format": _FORMAT, "from": old.name, "to": new.name, "current": current}
        partial = {"partial": {"from": old.plan.partial, "to": new.plan.partial}}
        print(json.dumps(heading | partial | as_data(changes, settings), indent=2))
        return
    if new.stale:
        print(
            "The current plan is out of date. The inputs and parameters compared are today's; "
            f"the owners and the days are those in {paths.PLAN}."
        )
    if new.edited:
        print(f"{paths.PLAN} was edited by hand, and is compared as it is. Run `minga verify`.")
    pair = f"between {old.title} and {new.title}"
    text = as_text(changes, settings)
    print(f"Differences {pair}:\n\n{text}" if text else f"No differences {pair}.")


def _published(root: Path, name: str) -> _ComparedPlan:
    published = load_published(root, name)
    plan = published.baseline
    return _ComparedPlan(plan.name, Arrangement.of(plan.hospital, plan), published.params)


def _current(root: Path) -> _ComparedPlan:
    with open_pipeline(root) as pipeline:
        if not (root / paths.PLAN).is_dir():
            raise UsageError("There is no current plan. Run `minga plan`, or name a second plan.")
        ingested, params = read_inputs(root)
        plan, edited = read_arrangement(root / paths.PLAN, ingested.hospital), is_edited(root)
        pipeline.prepare()
        stale = pipeline.has_unplanned_inputs() if edited else not pipeline.is_up_to_date()
        return _ComparedPlan(None, plan, params, stale, edited)
