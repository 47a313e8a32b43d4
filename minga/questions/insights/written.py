"""A verified plan's files, as a draft."""

from collections import defaultdict
from pathlib import Path

from minga.domain import Draft, Hospital, Preassignment, Seat
from minga.replanning.changes import read_arrangement


def read_draft(folder: Path, hospital: Hospital) -> Draft:
    """Read a verified plan's files back into seats."""
    plan, length = read_arrangement(folder, hospital), hospital.week.block_minutes
    seats = []
    rows = defaultdict(list)
    for (doctor, day), whole_day in plan.days.items():
        for shift in whole_day:
            rows[doctor, day, shift.recurrence].append(shift)
    for (doctor, day, recurrence), shifts in rows.items():
        blocks = [(s, block) for s in shifts for block in range(s.start // length, s.end // length)]
        consultations = tuple(block for shift, block in blocks if shift.box)
        procedures = tuple(block for shift, block in blocks if not shift.box and not shift.unseated)
        unseated = tuple(block for shift, block in blocks if shift.unseated)
        box = next((shift.box for shift in shifts if shift.box), None)
        seats.append(Seat(doctor, day, box, consultations, procedures, unseated, recurrence))
    return Draft(Preassignment(plan.owners), tuple(seats), solver="")
