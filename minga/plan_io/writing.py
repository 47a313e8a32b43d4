"""Writes a plan's CSV files."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from minga.domain import DAYS, EVERY_WEEK, Diary, DiaryEntry, Draft, Hospital, Recurrence, clock
from minga.files import csv_bytes, guard, write_csv
from minga.params import Params
from minga.plan_io.rows import AgendaRow, PlanRows, rows_of
from minga.plan_io.rows.format import (
    AGENDA,
    AGENDA_COLUMNS,
    CONSULTATION,
    DATE_COLUMNS,
    DIARY,
    DIARY_COLUMNS,
    PREASSIGNMENT,
    PREASSIGNMENT_COLUMNS,
    UNSEATED,
    UNSEATED_COLUMNS,
)
from minga.rules import Ownership, Valuation

Cells = Mapping[str, object]
"""A row's cells, by column."""


def write_plan(
    folder: Path, hospital: Hospital, draft: Draft, params: Params, diary: Diary | None = None
) -> None:
    """Write preassignment.csv, agenda.csv, any diary.csv and, for a partial plan, unseated.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / UNSEATED).unlink(missing_ok=True)
    for name, content in plan_files(hospital, draft, params, diary).items():
        (folder / name).write_bytes(content)
    if diary:
        _write_diary(folder / DIARY, diary)


def plan_files(
    hospital: Hospital, draft: Draft, params: Params, diary: Diary | None = None
) -> dict[str, bytes]:
    """Make every file but diary.csv, by name. A diary adds those whom closures leave unseated."""
    valuation, ownership = Valuation(hospital, params), Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}

    def agenda_cells(row: AgendaRow) -> Cells:
        doctor, match = doctors[row.doctor], ""
        if row.box:
            match = valuation.match(doctor, boxes[row.box], ownership)
        elif row.is_unseated:
            match = "unseated"
        return {**_cells(row), "specialty": doctor.specialty, "match": match}

    rows = rows_of(hospital, draft)
    owners = (
        vars(row) | {"corridor": boxes[row.box].corridor, "floor": boxes[row.box].floor}
        for row in rows.owners
    )
    dates = DATE_COLUMNS if any(seat.recurrence != EVERY_WEEK for seat in draft.agenda) else ()
    files = {
        AGENDA: _table(AGENDA_COLUMNS + dates, map(agenda_cells, rows.agenda)),
        PREASSIGNMENT: _table(PREASSIGNMENT_COLUMNS, owners),
    }
    unseated = [agenda_cells(row) for row in rows.agenda if row.is_unseated]
    if diary and (by_closures := list(_unseated_by_closures(diary))):
        unseated += by_closures
        dates = DATE_COLUMNS
    if unseated:
        files[UNSEATED] = _table(UNSEATED_COLUMNS + dates, unseated)
    return files


def write_rows(folder: Path, rows: PlanRows) -> None:
    """Write rows that may break rules or name strangers. Columns that only inform stay blank."""
    (folder / PREASSIGNMENT).write_bytes(_table(PREASSIGNMENT_COLUMNS, map(vars, rows.owners)))
    (folder / AGENDA).write_bytes(_table(AGENDA_COLUMNS + DATE_COLUMNS, map(_cells, rows.agenda)))


def _table(columns: Sequence[str], rows: Iterable[Cells]) -> bytes:
    return csv_bytes(columns, ([row.get(column) for column in columns] for row in rows))


def _cells(row: AgendaRow) -> Cells:
    when = {"day": DAYS[row.day], "start": clock(row.start), "end": clock(row.end)}
    return vars(row) | when | dict(zip(DATE_COLUMNS, row.recurrence.cells, strict=True))


def _unseated_by_closures(diary: Diary) -> Iterator[Cells]:
    for entry in diary.displaced:
        for when in diary.dates_of(entry):
            if entry.is_unseated and when >= (diary.effective or when):
                times = entry.day, entry.start, entry.end
                row = AgendaRow(0, entry.doctor, *times, CONSULTATION, "", Recurrence.on(when))
                yield {**_cells(row), "specialty": entry.specialty}


def _write_diary(path: Path, diary: Diary) -> None:
    """Write one row for each unbroken run, by date, doctor and time."""
    write_csv(path, DIARY_COLUMNS, ())
    # An entry has some fifty rows, which differ only in the date. So it is made into text once.
    lines = {id(entry): _line_after_date(entry) for entry in diary.entries}
    with path.open("a", encoding="utf-8", newline="") as file:
        for when in diary.dates():
            file.write(f"{when},".join(["", *(lines[id(entry)] for entry in diary.on(when))]))


def _line_after_date(entry: DiaryEntry) -> str:
    text = io.StringIO()
    cells = entry.doctor, entry.specialty, clock(entry.start), clock(entry.end), entry.activity
    csv.writer(text, lineterminator="\n").writerow(map(guard, (*cells, entry.box or "")))
    return text.getvalue()
