"""Today's allocation in the tables, as a baseline."""

from collections import Counter, defaultdict
from dataclasses import replace

from minga.baseline.checking import verify_baseline
from minga.baseline.seats import seats_of_day
from minga.domain import Baseline, Doctor, Hospital, Preassignment, Seat, Violation
from minga.ingest import Allocation
from minga.params import Params

NAME = "tables"

Places = dict[tuple[str, int], dict[int, str | None]]
"""By doctor and day: the box of each available block, where it is known."""


def baseline_from_allocation(
    allocation: Allocation, hospital: Hospital, params: Params
) -> Baseline:
    """Complete the tables' allocation, and list the rules that it breaks."""
    places: Places = {
        (doctor.name, workday.day): dict.fromkeys(workday.blocks)
        for doctor in hospital.doctors
        for workday in doctor.workdays
    }
    for use in allocation.uses:
        day = places.get((use.doctor, use.day), {})
        day.update({block: use.box for block in use.blocks if block in day})
    agenda = _agenda(hospital, places, params.rules.setup_blocks)
    layout = _layout(allocation, hospital, agenda)
    baseline = Baseline(NAME, hospital, layout, agenda, number=0, source="tables")
    violations = (
        *(Violation("one_owner", problem.as_message()) for problem in allocation.unknown_owners),
        *(Violation("availability", problem.as_message()) for problem in allocation.unknown_boxes),
        *verify_baseline(baseline, params).violations,
    )
    return replace(baseline, violations=violations)


def _agenda(hospital: Hospital, places: Places, setup: int) -> tuple[Seat, ...]:
    users: dict[tuple[str | None, int, int], set[str]] = defaultdict(set)
    for (name, day), boxes in places.items():
        for block, box in boxes.items():
            users[box, day, block].add(name)
    seats = []
    for doctor in hospital.doctors:
        procedures = _procedures(doctor, places, users, setup)
        for day, block in procedures:
            users[places[doctor.name, day][block], day, block].discard(doctor.name)
        for day in sorted({workday.day for workday in doctor.workdays}):
            today = [block for when, block in procedures if when == day]
            seats += seats_of_day(doctor.name, day, places[doctor.name, day], today)
    return tuple(seats)


def _procedures(
    doctor: Doctor, places: Places, users: dict[tuple[str | None, int, int], set[str]], setup: int
) -> list[tuple[int, int]]:
    """Choose the days and blocks of a doctor's procedures, which the tables do not give.

    Today gets the benefit of the doubt: they fall where the doctor has no box, then where the box
    is double-booked, then too near another doctor's hours, and then at the end of the week.
    """

    def rank(moment: tuple[int, int]) -> tuple[bool, int, int, int]:
        day, block = moment
        box = places[doctor.name, day][block]
        near = range(block - setup, block + setup + 1)
        clashes = (abs(b - block) for b in near if users[box, day, b] - {doctor.name})
        return box is not None, min(clashes, default=setup + 1) if box else 0, -day, -block

    moments = [
        (workday.day, block)
        for workday in doctor.workdays
        for block in workday.blocks
        if doctor.procedure_blocks and block not in workday.no_procedures
    ]
    return sorted(moments, key=rank)[: doctor.procedure_blocks]


def _layout(allocation: Allocation, hospital: Hospital, agenda: tuple[Seat, ...]) -> Preassignment:
    """Give each box its `current_owner`, else its fixed owners, else its greatest user."""
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    blocks: dict[str | None, Counter[str]] = defaultdict(Counter)
    for seat in agenda:
        blocks[seat.box][specialty_of[seat.doctor]] += len(seat.consultations)

    def greatest_user(box: str) -> tuple[str, ...]:
        return tuple(sorted(blocks[box], key=lambda name: (-blocks[box][name], name))[:1])

    return Preassignment(
        {
            box.name: allocation.owners.get(box.name) or box.fixed_owners or greatest_user(box.name)
            for box in hospital.boxes
        }
    )
