"""Writes a plan as the two tables that people read and edit, and that the verifier checks."""

from collections.abc import Iterator
from pathlib import Path

from minga.domain import DAYS, Draft, Hospital, Preassignment, runs
from minga.files import write_csv
from minga.params import Params
from minga.rules import Ownership, Valuation

PREASSIGNMENT_COLUMNS = ("box", "corridor", "floor", "specialty")
AGENDA_COLUMNS = ("doctor", "specialty", "day", "start", "end", "activity", "box", "match")


def write_plan(folder: Path, hospital: Hospital, draft: Draft, params: Params) -> None:
    """Write preassignment.csv, agenda.csv and, for a partial plan, unseated.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    owners = _preassignment_rows(hospital, draft.preassignment)
    write_csv(folder / "preassignment.csv", PREASSIGNMENT_COLUMNS, owners)
    write_csv(folder / "agenda.csv", AGENDA_COLUMNS, _agenda_rows(hospital, draft, params))
    unseated = [row[:5] for row in _agenda_rows(hospital, draft, params) if row[-1] == "unseated"]
    if unseated:
        write_csv(folder / "unseated.csv", AGENDA_COLUMNS[:5], unseated)
    else:
        (folder / "unseated.csv").unlink(missing_ok=True)


def _preassignment_rows(
    hospital: Hospital, preassignment: Preassignment
) -> Iterator[tuple[str, ...]]:
    for box in hospital.boxes:
        for owner in preassignment.owners[box.name]:
            yield box.name, box.corridor, box.floor, owner


def _agenda_rows(hospital: Hospital, draft: Draft, params: Params) -> Iterator[tuple[str, ...]]:
    """One row per unbroken run, by doctor, day and time."""
    valuation = Valuation(hospital, params)
    ownership = Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    clock = hospital.week.clock
    for seat in sorted(draft.agenda, key=lambda seat: (seat.doctor, seat.day)):
        doctor = doctors[seat.doctor]
        box = seat.box or ""
        match = valuation.match(doctor, boxes[box], ownership) if box else ""
        spells = [(*run, "consultation", box, match) for run in runs(seat.consultations)]
        spells += [(*run, "procedure", "", "") for run in runs(seat.procedures)]
        spells += [(*run, "consultation", "", "unseated") for run in runs(seat.unseated)]
        for start, end, *what in sorted(spells):
            yield doctor.name, doctor.specialty, DAYS[seat.day], clock(start), clock(end), *what
