"""Runs every check on a plan's folder."""

from collections import defaultdict
from pathlib import Path

from minga.domain import EVERY_WEEK, Hospital, Unseated, Verdict, Violation
from minga.params import Params
from minga.verifier.checks import CHECKS
from minga.verifier.dates import dates_of
from minga.verifier.rows import read_rows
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
    owners, agenda = read_rows(folder, hospital)
    is_dated = hospital.is_dated or any(row.recurrence != EVERY_WEEK for row in agenda)
    year = hospital.year or (params.year if is_dated else ANY_YEAR)
    plan = WrittenPlan(hospital, params.rules, owners, agenda, year, params.agenda.partial)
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
