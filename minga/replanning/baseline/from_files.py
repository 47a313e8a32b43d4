"""A plan's files as a baseline, whether or not they keep the rules."""

from collections import defaultdict
from pathlib import Path

from minga.domain import Baseline, Hospital, Preassignment, Recurrence, seated_days
from minga.params import Params
from minga.replanning.baseline.seats import seats_of_day
from minga.verifier import Names, read_rows, verify_plan


def baseline_from_files(folder: Path, hospital: Hospital, params: Params, name: str) -> Baseline:
    """Read the plan in a folder. Raises InputError if a file is missing or a cell unreadable.

    Rows that name nothing in the hospital are left out, and stand among the `violations`.
    """
    owner_rows, agenda_rows = read_rows(folder, hospital)
    doctors, boxes = Names(hospital.doctors), Names(hospital.boxes)
    specialties = Names(hospital.specialties)
    owners: dict[str, tuple[str, ...]] = {box.name: () for box in hospital.boxes}
    for owned in owner_rows:
        box, owner = boxes.find(owned.box), specialties.find(owned.specialty)
        if box and owner and owner.name not in owners[box.name]:
            owners[box.name] += (owner.name,)
    length = hospital.week.block_minutes
    year = hospital.year or params.year
    places: dict[tuple[str, int, Recurrence], dict[int, str | None]] = defaultdict(dict)
    procedures: dict[tuple[str, int, Recurrence], set[int]] = defaultdict(set)
    for row in agenda_rows:
        if doctor := doctors.find(row.doctor):
            blocks, box = range(row.start // length, -(-row.end // length)), boxes.find(row.box)
            # The file may cut the year otherwise than the planner does.
            dates = row.recurrence.mask(row.day, year)
            today = (own for own in seated_days(doctor, year) if own.day == row.day)
            met = [own for own in today if own.recurrence.mask(own.day, year) & dates]
            for block in blocks:
                having = [own.recurrence for own in met if block in own.blocks]
                for recurrence in having or [row.recurrence]:
                    places[doctor.name, row.day, recurrence][block] = box.name if box else None
                    if row.activity == "procedure":
                        procedures[doctor.name, row.day, recurrence].add(block)
    agenda = (
        seat for key in sorted(places) for seat in seats_of_day(*key, places[key], procedures[key])
    )
    return Baseline(
        name,
        hospital,
        Preassignment(owners),
        tuple(agenda),
        source="plan",
        violations=verify_plan(folder, hospital, params).violations,
    )
