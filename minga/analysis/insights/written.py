"""A verified plan's files, as a draft."""

from pathlib import Path

from minga.analysis.changes.written import read_arrangement
from minga.domain import Draft, Hospital, Preassignment, Seat


def read_draft(folder: Path, hospital: Hospital) -> Draft:
    plan, length = read_arrangement(folder, hospital), hospital.week.block_minutes
    seats = []
    for (doctor, day), spells in plan.days.items():
        blocks = [(s, block) for s in spells for block in range(s.start // length, s.end // length)]
        consultations = tuple(block for spell, block in blocks if spell.box)
        procedures = tuple(block for spell, block in blocks if not spell.box and not spell.unseated)
        unseated = tuple(block for spell, block in blocks if spell.unseated)
        box = next((spell.box for spell in spells if spell.box), None)
        seats.append(Seat(doctor, day, box, consultations, procedures, unseated))
    return Draft(Preassignment(plan.owners), tuple(seats), solver="")
