"""Runs every check on a plan's folder."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from minga.domain import RULES, Hospital, Rule, Unseated, Verdict, Violation
from minga.params import Params
from minga.verifier import place_rules, time_rules, worth
from minga.verifier.rows import read_rows
from minga.verifier.written_plan import WrittenPlan

CHECKS: dict[Rule, Callable[[WrittenPlan], Iterator[str]]] = {
    "one_owner": place_rules.one_owner,
    "quota": place_rules.quota,
    "equipment": place_rules.equipment,
    "only_for": place_rules.only_for,
    "together": place_rules.together,
    "apart": place_rules.apart,
    "availability": time_rules.availability,
    "procedures": time_rules.procedures,
    "one_doctor": time_rules.one_doctor,
    "setup": time_rules.setup,
    "one_box_a_day": time_rules.one_box_a_day,
    "exclusive": place_rules.exclusive,
    "stays_in_corridor": place_rules.stays_in_corridor,
    "pin": place_rules.pin,
}


def verify_plan(folder: Path, hospital: Hospital, params: Params) -> Verdict:
    """Check and value the plan in a folder. It reads `rules`, `values` and `agenda.partial`.

    Raises InputError if a file is missing or a cell is unreadable. A broken rule raises nothing:
    it is in the verdict.
    """
    plan = WrittenPlan(hospital, params.rules, *read_rows(folder), params.agenda.partial)
    violations: list[Violation] = []
    for rule in RULES:
        violations += (fault for fault in plan.faults if fault.rule == rule)
        violations += (Violation(rule, message) for message in CHECKS[rule](plan))
    boxes_used = defaultdict(set)
    for seat in plan.seats:
        boxes_used[seat.doctor.name].add(seat.box.name)
    return Verdict(
        violations=tuple(violations),
        value=worth.value(plan, params.values),
        match_hours=worth.match_hours(plan),
        one_box_all_week=sum(len(boxes) == 1 for boxes in boxes_used.values()),
        consulting_doctors=len(boxes_used),
        unseated=tuple(
            Unseated(doctor, day, tuple(sorted(blocks)), hospital.week.hours(len(blocks)))
            for (doctor, day), blocks in sorted(plan.unseated.items())
        ),
    )
