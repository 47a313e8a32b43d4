"""The two flows that are deployed. They make drafts, and never publish.

Servers store these functions' module path, so they must stay where they are. The path that
release 0.1 stored is forwarded by installed/flows.
"""

from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from prefect import State
from prefect.runtime import flow_run
from prefect.states import Completed

from minga.flows.language import workspace_translator
from minga.flows.orchestration import planning_flow
from minga.flows.plan import plan
from minga.flows.replan import replan
from minga.flows.serving.drafts import effective_date, is_planned, keep_draft
from minga.flows.serving.year import coming_year, set_year
from minga.params import read_params
from minga.tasks.baselines import HandWork, blank_plan_warning, entry_in_force
from minga.tasks.workspace import paths, read_summary, stored_baseline
from minga.translation import join, message


def _year_due(root: Path, arguments: Mapping[str, Any]) -> int:
    if (year := arguments.get("year")) is not None:
        return int(year)
    return coming_year(flow_run.scheduled_start_time, read_params(root / paths.PARAMS).timezone)


@planning_flow("minga-yearly", _year_due)
def yearly(workspace: str, year: int | None = None) -> State[None]:
    """Make a year's plan, from where `moves.start` says.

    Args:
        workspace: The workspace's folder.
        year: The year to plan. Left empty, it is the one after that in which the run was due.
    """
    root = Path(workspace)
    return _completed(root, _plan_year(root, _year_due(root, {"year": year})))


@planning_flow("minga-replan")
def on_change(workspace: str) -> State[None]:
    """Repair the plan last adopted or published for the year. With none, plan as `plan` does."""
    root = Path(workspace)
    return _completed(root, _follow_inputs(root))


def _plan_year(root: Path, year: int) -> str:
    set_year(root / paths.PARAMS, year)
    return _draft(root, year, plan.fn)


def _follow_inputs(root: Path) -> str:
    year = read_params(root / paths.PARAMS).year
    if is_planned(root):
        partial = read_summary(root).get("partial")
        return message(
            "{plan_is} for {year} already follows from these inputs, and was left as it is.",
            plan_is=message("The PARTIAL plan") if partial else message("The plan"),
            year=year,
        )
    # A repair of this year's plan must not take the place of next year's draft.
    in_force = entry_in_force(root, year)
    return _draft(root, year, replan.fn if in_force and in_force.year == year else plan.fn)


def _draft(root: Path, year: int, make: Callable[..., object]) -> str:
    """Make a draft and keep a copy. Say what it started from, and what it replaced."""
    hand_work = HandWork(root)
    in_force = entry_in_force(root, year)
    has_past = in_force and in_force.year == year
    effective = effective_date(read_params(root / paths.PARAMS), datetime.now(UTC))
    make(root, effective=effective if has_past else None)
    partial, baseline = read_summary(root).get("partial"), stored_baseline(root)
    if baseline is None:
        kind = message("planned afresh") if partial else message("a full plan")
    elif baseline.use == "repair":
        kind = message("a repair of {baseline}", baseline=baseline.name)
    else:
        kind = message("starting from {baseline}", baseline=baseline.name)
    copy, edited_drafts = keep_draft(root, year)
    outcome = message(
        "{draft} for {year}, {kind}, in {plan} and {copy}.",
        draft=message("PARTIAL draft") if partial else message("Draft"),
        year=year,
        kind=kind,
        plan=paths.PLAN,
        copy=copy,
    )
    lines = outcome, *hand_work.describe_replaced(), *edited_drafts, blank_plan_warning(root)
    return join(" ", filter(None, lines))


def _completed(root: Path, outcome: str) -> State[None]:
    return Completed(message=workspace_translator(root).render(outcome))
