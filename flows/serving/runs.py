"""The two flows that are deployed. They make drafts, and never publish.

Servers store these functions' module path, so they must stay where they are. The path that
release 0.1 stored is forwarded by installed/flows.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from prefect import State
from prefect.runtime import flow_run
from prefect.states import Completed

from minga.flows.language import workspace_translator
from minga.flows.orchestration import planning_flow
from minga.flows.plan import plan
from minga.flows.replan import replan
from minga.flows.serving.drafts import is_planned, keep_draft
from minga.flows.serving.year import coming_year, set_year
from minga.params import read_params
from minga.tasks.archive import list_published
from minga.tasks.workspace import paths
from minga.translation import message


def _year_due(root: Path, arguments: Mapping[str, Any]) -> int:
    if (year := arguments.get("year")) is not None:
        return int(year)
    return coming_year(flow_run.scheduled_start_time, read_params(root / paths.PARAMS).timezone)


@planning_flow("minga-yearly", _year_due)
def yearly(workspace: str, year: int | None = None) -> State[None]:
    """Make a year's full plan.

    Args:
        workspace: The workspace's folder.
        year: The year to plan. Left empty, it is the one after that in which the run was due.
    """
    root = Path(workspace)
    return _completed(root, _plan_year(root, _year_due(root, {"year": year})))


@planning_flow("minga-replan")
def on_change(workspace: str) -> State[None]:
    """Repair the year's newest published plan, or plan afresh where it has none."""
    root = Path(workspace)
    return _completed(root, _follow_inputs(root))


def _plan_year(root: Path, year: int) -> str:
    set_year(root / paths.PARAMS, year)
    plan.fn(root)
    return _keep_and_describe(root, year)


def _follow_inputs(root: Path) -> str:
    year = read_params(root / paths.PARAMS).year
    if is_planned(root):
        plan_is = (
            message("The PARTIAL plan") if _summary(root).get("partial") else message("The plan")
        )
        return message(
            "{plan_is} for {year} already follows from these inputs, and was left as it is.",
            plan_is=plan_is,
            year=year,
        )
    if (baseline := _newest_published(root, year)) is None:
        plan.fn(root)
        return _keep_and_describe(root, year)
    replan.fn(root, baseline)
    return _keep_and_describe(root, year, baseline)


def _newest_published(root: Path, year: int) -> str | None:
    """A repair of this year's plan must not take the place of next year's draft."""
    names = [
        published.name for published in list_published(root) if published.params["year"] == year
    ]
    return names[-1] if names else None


def _keep_and_describe(root: Path, year: int, baseline: str | None = None) -> str:
    partial = _summary(root).get("partial")
    draft, afresh = (
        (message("PARTIAL draft"), message("planned afresh"))
        if partial
        else (message("Draft"), message("a full plan"))
    )
    kind = afresh if baseline is None else message("a repair of {baseline}", baseline=baseline)
    return message(
        "{draft} for {year}, {kind}, in {plan} and {copy}.",
        draft=draft,
        year=year,
        kind=kind,
        plan=paths.PLAN,
        copy=keep_draft(root, year),
    )


def _summary(root: Path) -> dict[str, Any]:
    return dict(json.loads((root / paths.SUMMARY).read_bytes()))


def _completed(root: Path, outcome: str) -> State[None]:
    return Completed(message=workspace_translator(root).render(outcome))
