"""Planning from a baseline after a change of staff, against planning a blank building."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from benchmarks.generate import generate
from benchmarks.page import table
from minga.domain import Baseline, Doctor, Draft, Hospital, Pin
from minga.params import Params
from minga.pipeline.planning import choose_layouts, solve_from_baseline
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.rules import Ownership, RuleBook
from minga.verifier import verify_draft

PARAMS = Params()
SEEDS = (21, 22, 23, 24, 25)
LEAVES, PIN, REPLACED = "a doctor leaves", "a pin is added", "a tenth is replaced"
DOUBLES = "one doubles, one shrinks"


@dataclass(frozen=True)
class Run:
    """A verified plan, its agenda's value, and the CPU seconds of its two searching stages."""

    hospital: Hospital
    draft: Draft
    agenda: float
    seconds: float


def measure() -> str:
    """Plan each changed hospital from its earlier plan, and return the figures as Markdown."""
    rows, met = [], []
    for seed in SEEDS:
        before = _plan(generate(seed))
        seats = before.draft.preassignment, before.draft.agenda
        baseline = Baseline("before", before.hospital, *seats, use="improve", params=PARAMS)
        for change, today in changes(before, Random(seed)):
            run = _plan(today, baseline)
            fresh = _plan(today) if change == REPLACED else before
            boxes = baseline.changed_boxes(run.draft.preassignment)
            gain, slowness = run.agenda / fresh.agenda - 1, run.seconds / fresh.seconds
            met.append(slowness <= 1 and _meets_criterion(change, before, run, boxes, gain))
            rows.append(
                (
                    f"seed {seed}: {change}",
                    len(boxes),
                    _others_moved(before, run),
                    f"{gain:+.2%}" if change == REPLACED else "",
                    f"{slowness:.2f}",
                )
            )
    headings = (
        "change",
        "boxes",
        "others moved",
        "agenda against fresh",
        "time against fresh",
    )
    return f"{table(headings, rows)}\n\nThe criteria hold in {sum(met)} of {len(met)} cases."


def _plan(hospital: Hospital, baseline: Baseline | None = None) -> Run:
    counts, began = score(hospital, PARAMS).counts, time.process_time()
    layouts = choose_layouts(hospital, counts, PARAMS, baseline)
    if baseline is None:
        draft = solve_agenda(hospital, layouts, PARAMS)
    else:
        draft = solve_from_baseline(hospital, counts, layouts, PARAMS, baseline)
    seconds, verdict = time.process_time() - began, verify_draft(hospital, draft, PARAMS)
    verdict.require_valid()
    return Run(hospital, draft, verdict.value.agenda, seconds)


def _meets_criterion(change: str, before: Run, run: Run, boxes: list[str], gain: float) -> bool:
    moved = _others_moved(before, run)
    if change == REPLACED:
        others = set(before.hospital.doctors) & set(run.hospital.doctors)
        return len(boxes) <= 4 and moved <= 0.15 * len(others) and gain >= -0.015
    if change == DOUBLES:
        old, new = (plan.draft.preassignment.owners for plan in (before, run))
        passes = [(new[box][0], old[box][0]) for box in boxes]
        return _growing_and_shrinking(before.hospital) in passes
    return len(boxes) <= 2 and moved <= 3


def changes(before: Run, draw: Random) -> Iterator[tuple[str, Hospital]]:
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


def _pin(before: Run, doctor: Doctor, draw: Random) -> Pin:
    """Pin a doctor's first day to another box that they may use, whoever is in it."""
    hospital, draft = before.hospital, before.draft
    rules, ownership = RuleBook(hospital, PARAMS), Ownership(hospital, draft.preassignment)
    seat = next(seat for seat in draft.agenda if seat.doctor == doctor.name)
    boxes = [
        box.name
        for box in hospital.boxes
        if box.name != seat.box and not box.equipped_for and rules.permits(doctor, box, ownership)
    ]
    return Pin(doctor.name, draw.choice(boxes), seat.day)


def _others_moved(before: Run, after: Run) -> int:
    """Count the doctors with another box on some day, among those neither changed nor pinned."""
    others = {d.name for d in set(before.hospital.doctors) & set(after.hospital.doctors)}
    others -= {pin.doctor for pin in after.hospital.pins}
    old = {seat.key: seat.box for seat in before.draft.agenda}
    return len({s.doctor for s in after.draft.agenda if s.doctor in others and s.box != old[s.key]})
