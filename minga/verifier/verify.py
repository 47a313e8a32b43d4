"""Runs every check on a plan's folder."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from minga.domain import (
    EVERY_WEEK,
    Baseline,
    Draft,
    Hospital,
    PreviousPlan,
    Unseated,
    Verdict,
    Violation,
)
from minga.params import Params
from minga.plan_io.rows import DIARY, PlanRows, read_rows, rows_of
from minga.verifier.checks import CHECKS
from minga.verifier.dates import dates_of
from minga.verifier.diary import check_diary
from minga.verifier.value import match_hours, plan_value
from minga.verifier.written_plan import WrittenPlan

RULES = tuple(CHECKS)
"""The names of the rules that the verifier checks."""
ANY_YEAR = 2001
"""Where every row occurs every week, each year gives the same verdict."""


def verify_plan(folder: Path, hospital: Hospital, params: Params) -> Verdict:
    """Check and value the plan in a folder, on every date of its year.

    It reads `rules`, `values` and `agenda.partial`. Raises InputError if a file is missing or a
    cell is unreadable. A broken rule raises nothing: it is in the verdict.
    """
    return verify_rows(read_rows(folder, hospital), hospital, params)


def verify_draft(hospital: Hospital, draft: Baseline | Draft, params: Params) -> Verdict:
    """Check and value the rows that a draft's files would have."""
    return verify_rows(rows_of(hospital, draft), hospital, params)


def verify_rows(rows: PlanRows, hospital: Hospital, params: Params) -> Verdict:
    """Do as `verify_plan` does, with rows that are already read."""
    return _verdict(_written_plan(rows, hospital, params, ANY_YEAR), params)


def verify_with_diary(
    folder: Path,
    hospital: Hospital,
    params: Params,
    previous: PreviousPlan | None = None,
    may_be_stale: bool = False,
    holidays: Sequence[date] | None = None,
) -> Verdict:
    """Do as `verify_plan` does, and then check the folder's diary, if it has one.

    That also reads `year`, the hospital's absences and closures, and the settings' `holidays`
    unless others are given. With `may_be_stale`, a diary of an earlier agenda.csv is no fault.
    """
    plan = _written_plan(read_rows(folder, hospital), hospital, params, params.year)
    verdict = _verdict(plan, params)
    if verdict.violations or not (folder / DIARY).is_file():
        return verdict
    holidays = params.list_holidays(plan.year) if holidays is None else holidays
    violations, unseated = check_diary(folder, plan, params, holidays, previous, may_be_stale)
    return replace(verdict, violations=tuple(violations), unseated=(*verdict.unseated, *unseated))


def _written_plan(
    rows: PlanRows, hospital: Hospital, params: Params, plain_year: int
) -> WrittenPlan:
    is_dated = hospital.is_dated or any(row.recurrence != EVERY_WEEK for row in rows.agenda)
    year = hospital.year or (params.year if is_dated else plain_year)
    return WrittenPlan(hospital, params.rules, rows, year, params.agenda.partial)


def _verdict(plan: WrittenPlan, params: Params) -> Verdict:
    hospital, year = plan.hospital, plan.year
    violations: list[Violation] = []
    for rule, check in CHECKS.items():
        violations += (found for found in plan.row_violations if found.rule == rule)
        violations += (Violation(rule, message) for message in check(plan))
    boxes_used = defaultdict(set)
    for seat in plan.seats:
        boxes_used[seat.doctor.name].add(seat.box.name)
    return Verdict(
        violations=tuple(violations),
        value=plan_value(plan, params.values),
        match_hours=match_hours(plan),
        one_box_all_week=sum(len(boxes) == 1 for boxes in boxes_used.values()),
        consulting_doctors=len(boxes_used),
        unseated=tuple(
            Unseated(
                doctor,
                day,
                tuple(sorted(blocks)),
                hospital.week.hours(len(blocks)) * share,
                recurrence,
            )
            for (doctor, day, recurrence), blocks in sorted(plan.unseated.items())
            for share in [plan.share(day, dates_of(recurrence, day, year))]
        ),
    )
