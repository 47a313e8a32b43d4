"""Finds diaries: the one whose past a run keeps, and the one that answers for a date."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from minga.domain import Baseline, BaselineUse, Diary, PreviousPlan
from minga.errors import MingaError, UsageError
from minga.params import Params
from minga.pipeline import outputs
from minga.replanning.diary import baseline_diary, previous_plan
from minga.tasks.archive import SettledPlan, load_published
from minga.tasks.baselines.in_force import entry_in_force, plan_in_force, publications_of
from minga.tasks.workspace import WorkspaceContext, paths
from minga.translation import message


def choose_previous(
    root: Path,
    baseline: Baseline | None,
    settled: SettledPlan | None,
    use: BaselineUse,
    effective: date | None,
    params: Params,
) -> PreviousPlan | None:
    """Find the plan that people worked by until now. A blank plan with no date needs none.

    That is a baseline which was published or adopted, unless it is being adopted again. Otherwise
    it is the plan in force for the year, or failing that the baseline as it was before any edit.
    """
    if baseline is None and effective is None:
        return None
    if settled and use != "keep":
        return previous_plan(settled.baseline, params, effective)
    try:
        entry = entry_in_force(root, params.year)
        if entry and entry.year == params.year and (plan := plan_in_force(root, params.year)):
            return previous_plan(plan.baseline, params, effective)
    except MingaError:
        if effective:  # Without one, no date of the earlier plan is kept.
            raise
    if settled:
        baseline = settled.baseline
    elif baseline and paths.is_in_current_plan(baseline.name):
        with suppress(MingaError):
            baseline = replace(baseline, diary=WorkspaceContext(root).diary if effective else None)
    return previous_plan(baseline, params, effective)


def warn_of_the_past(previous: PreviousPlan | None, year: int) -> tuple[str, ...]:
    """Say if a run will rewrite a past that was kept so far, or has none to keep."""
    if previous is None:
        return ()
    earlier = previous.diary if previous.diary and previous.diary.year == year else None
    new_year = date(year, 1, 1)
    if (previous.effective or new_year) > new_year and earlier is None:
        warning = message(
            "No earlier plan covers {year}, so the diary is empty before {date}.",
            year=year,
            date=str(previous.effective),
        )
    elif not previous.effective and earlier and (earlier.effective or new_year) > new_year:
        warning = message(
            "This plan covers the whole year, while {name} holds from {date}. To leave the past as "
            "it was, add --effective DATE.",
            name=previous.name,
            date=str(earlier.effective),
        )
    else:
        return ()
    return (warning,)


def diary_in_force(root: Path, when: date) -> tuple[str, Diary]:
    """Load the last publication whose effective date has come, for that date's year.

    Returns its name and its diary. Raises UsageError if there is none.
    """
    of_year = [plan for plan in publications_of(root) if plan.year == when.year]
    if not (begun := [plan for plan in of_year if plan.holds_from <= when]):
        raise UsageError(
            message(
                "No published plan holds on {date}. `minga history` says from when each does. To "
                "ask the current plan, add --current.",
                date=str(when),
            )
        )
    plan = load_published(root, begun[-1].name)
    return begun[-1].name, baseline_diary(plan.baseline, plan.params)


def diary_of_current_plan(root: Path, when: date) -> tuple[None, Diary]:
    """Load the current plan's diary, which has no name. Raises UsageError if it lacks the date."""
    context = WorkspaceContext(root)
    if not all((root / path).exists() for path in (paths.PLAN, paths.DRAFT, paths.HOSPITAL)):
        raise UsageError(message("There is no current plan. Run `minga plan`."))
    if (diary := context.diary) is None:  # The first release made it.
        draft = context.load(outputs.DRAFT)
        plan = Baseline("", context.hospital, draft.preassignment, draft.agenda)
        diary = baseline_diary(plan, context.params)
    if diary.year != when.year:
        raise UsageError(
            message(
                "The current plan is for {year}, not for {date}.", year=diary.year, date=str(when)
            )
        )
    return None, diary
