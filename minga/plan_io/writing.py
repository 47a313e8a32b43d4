"""Writes a plan as the two tables that people read and edit, and that the verifier checks."""

from collections.abc import Iterator
from pathlib import Path

from minga.domain import (
    DAYS,
    EVERY_WEEK,
    Diary,
    Draft,
    Hospital,
    Preassignment,
    Recurrence,
    clock,
    runs,
)
from minga.files import write_csv
from minga.params import Params
from minga.plan_io.diary import write_diary
from minga.rules import Ownership, Valuation

PREASSIGNMENT_COLUMNS = ("box", "corridor", "floor", "specialty")
AGENDA_COLUMNS = ("doctor", "specialty", "day", "start", "end", "activity", "box", "match")
DATE_COLUMNS = ("weeks", "first_date", "last_date")
"""They follow the others, in a plan that has a row which does not occur every week."""


def write_plan(
    folder: Path, hospital: Hospital, draft: Draft, params: Params, diary: Diary | None = None
) -> None:
    """Write preassignment.csv, agenda.csv, any diary.csv and, for a partial plan, unseated.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    owners = _preassignment_rows(hospital, draft.preassignment)
    write_csv(folder / "preassignment.csv", PREASSIGNMENT_COLUMNS, owners)
    dates = DATE_COLUMNS if any(seat.recurrence != EVERY_WEEK for seat in draft.agenda) else ()
    columns = AGENDA_COLUMNS + dates
    rows = [row[: len(columns)] for row in _agenda_rows(hospital, draft, params)]
    write_csv(folder / "agenda.csv", columns, rows)
    unseated = [row[:5] + row[8:] for row in rows if row[7] == "unseated"]
    if diary:
        write_diary(folder, diary)
    if diary and (closed_out := list(_unseated_by_closures(diary))):
        unseated = [row if dates else (*row, *EVERY_WEEK.cells) for row in unseated] + closed_out
        dates = DATE_COLUMNS
    if unseated:
        write_csv(folder / "unseated.csv", AGENDA_COLUMNS[:5] + dates, unseated)
    else:
        (folder / "unseated.csv").unlink(missing_ok=True)


def _unseated_by_closures(diary: Diary) -> Iterator[tuple[str, ...]]:
    for entry in diary.displaced:
        if entry.is_unseated:
            who = entry.doctor, entry.specialty
            times = DAYS[entry.day], clock(entry.start), clock(entry.end)
            dates = (when for when in diary.dates_of(entry) if when >= (diary.effective or when))
            yield from ((*who, *times, *Recurrence.on(when).cells) for when in dates)


def _preassignment_rows(
    hospital: Hospital, preassignment: Preassignment
) -> Iterator[tuple[str, ...]]:
    for box in hospital.boxes:
        for owner in preassignment.owners[box.name]:
            yield box.name, box.corridor, box.floor, owner


def _agenda_rows(hospital: Hospital, draft: Draft, params: Params) -> Iterator[tuple[str, ...]]:
    """One row per unbroken run, by doctor, day, recurrence and time."""
    valuation = Valuation(hospital, params)
    ownership = Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    time = hospital.week.clock
    for seat in sorted(draft.agenda, key=lambda seat: seat.key):
        doctor = doctors[seat.doctor]
        box = seat.box or ""
        match = valuation.match(doctor, boxes[box], ownership) if box else ""
        spells = [(*run, "consultation", box, match) for run in runs(seat.consultations)]
        spells += [(*run, "procedure", "", "") for run in runs(seat.procedures)]
        spells += [(*run, "consultation", "", "unseated") for run in runs(seat.unseated)]
        for start, end, *what in sorted(spells):
            when = DAYS[seat.day], time(start), time(end)
            yield doctor.name, doctor.specialty, *when, *what, *seat.recurrence.cells
