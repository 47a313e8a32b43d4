"""Planning from a baseline after a change of staff, against planning a blank building."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random

import minga
from benchmarks.generate import generate
from benchmarks.page import table
from minga.domain import Doctor, Hospital, Pin
from minga.rules import Ownership, RuleBook

SEEDS = (21, 22, 23, 24, 25)
LEAVES, PIN, REPLACED = "a doctor leaves", "a pin is added", "a tenth is replaced"
DOUBLES = "one doubles, one shrinks"


def measure() -> str:
    """Plan each changed hospital both ways, and return the comparison as Markdown."""
    rows, met = [], []
    for seed in SEEDS:
        before = minga.plan(generate(seed))
        for change, today in changes(before, Random(seed)):
            quick, plan = _cpu_time(minga.plan, today, None, before.as_baseline())
            slow, fresh = _cpu_time(minga.plan, today)
            moves, loss = (
                plan.summary["moves"],
                1 - plan.verdict.value.agenda / fresh.verdict.value.agenda,
            )
            met.append(quick <= slow and _meets_criterion(change, before, plan, loss))
            rows.append(
                (
                    f"seed {seed}: {change}",
                    moves["boxes"],
                    _others_moved(before, plan),
                    _others_moved(before, fresh),
                    f"{-loss:+.2%}",
                    f"{quick / slow:.2f}",
                    "yes" if met[-1] else "no",
                )
            )
    headings = (
        "change",
        "boxes",
        "others moved",
        "if fresh",
        "agenda against fresh",
        "CPU time against fresh",
        "met",
    )
    return f"{table(headings, rows)}\n\nThe criteria are met in {sum(met)} of {len(met)} cases."


def _meets_criterion(change: str, before: minga.Plan, plan: minga.Plan, loss: float) -> bool:
    boxes, moved = plan.summary["moves"]["boxes"], _others_moved(before, plan)
    if change == REPLACED:
        others = set(before.hospital.doctors) & set(plan.hospital.doctors)
        return bool(boxes <= 4 and moved <= 0.15 * len(others) and loss <= 0.015)
    if change == DOUBLES:
        old, new = (p.draft.preassignment.owners for p in (before, plan))
        growing, shrinking = _growing_and_shrinking(before.hospital)
        return any((old[box][0], new[box][0]) == (shrinking, growing) for box in old)
    return bool(boxes <= 2 and moved <= 3)


def changes(before: minga.Plan, draw: Random) -> Iterator[tuple[str, Hospital]]:
    """Yield the hospital after each change, with a label."""
    hospital = before.hospital
    doctors, unbound = list(hospital.doctors), _unbound(hospital)

    def staffed(*staff: Doctor) -> Hospital:
        return replace(hospital, doctors=tuple(sorted(staff, key=lambda doctor: doctor.name)))

    def newcomer(number: int, specialty: str) -> Doctor:
        """Take another doctor's hours and contract, with the days moved round the week."""
        model, turn = draw.choice(unbound), draw.randrange(1, 5)
        days = (replace(workday, day=(workday.day + turn) % 5) for workday in model.workdays)
        week = tuple(sorted(days, key=lambda workday: workday.day))
        return replace(
            model, name=f"New{number:02}", specialty=specialty, workdays=week, affinity=()
        )

    leaver = draw.choice(doctors)
    yield LEAVES, staffed(*(doctor for doctor in doctors if doctor != leaver))
    yield PIN, replace(hospital, pins=(_pin(before, draw.choice(unbound), draw),))
    leavers = draw.sample(unbound, len(doctors) // 10)
    joiners = (newcomer(number, doctor.specialty) for number, doctor in enumerate(leavers))
    yield REPLACED, staffed(*(d for d in doctors if d not in leavers), *joiners)
    growing, shrinking = _growing_and_shrinking(hospital)
    size = sum(doctor.specialty == growing for doctor in doctors)
    shrunk = [doctor for doctor in doctors if doctor.specialty == shrinking]
    leavers = draw.sample(shrunk, min(size, len(shrunk) - 1))
    joiners = (newcomer(number, growing) for number in range(size))
    yield DOUBLES, staffed(*(d for d in doctors if d not in leavers), *joiners)


def _unbound(hospital: Hospital) -> list[Doctor]:
    """List the doctors whom no rule keeps to a few boxes, so that other hours still have a plan."""
    bound = {s.name for s in hospital.specialties if s.needs_equipment or s.stays_in_corridor}
    return [doctor for doctor in hospital.doctors if doctor.specialty not in bound]


def _growing_and_shrinking(hospital: Hospital) -> tuple[str, str]:
    """Choose the third largest specialty to double, and the largest to lose as many doctors."""
    sizes = Counter(doctor.specialty for doctor in _unbound(hospital)).most_common()
    return sizes[2][0], sizes[0][0]


def _pin(before: minga.Plan, doctor: Doctor, draw: Random) -> Pin:
    """Pin a doctor's first day to another box that they may use, whoever is in it."""
    hospital, draft = before.hospital, before.draft
    rules, ownership = RuleBook(hospital, before.params), Ownership(hospital, draft.preassignment)
    seat = next(seat for seat in draft.agenda if seat.doctor == doctor.name)
    boxes = [
        box.name
        for box in hospital.boxes
        if box.name != seat.box and not box.equipped_for and rules.permits(doctor, box, ownership)
    ]
    return Pin(doctor.name, draw.choice(boxes), seat.day)


def _others_moved(before: minga.Plan, after: minga.Plan) -> int:
    """Count the doctors with another box on some day, among those neither changed nor pinned."""
    others = {d.name for d in set(before.hospital.doctors) & set(after.hospital.doctors)}
    others -= {pin.doctor for pin in after.hospital.pins}
    old = {seat.key: seat.box for seat in before.draft.agenda}
    return len({s.doctor for s in after.draft.agenda if s.doctor in others and s.box != old[s.key]})


def _cpu_time(plan: Callable[..., minga.Plan], *arguments: object) -> tuple[float, minga.Plan]:
    began = time.process_time()
    result = plan(*arguments)
    return time.process_time() - began, result
