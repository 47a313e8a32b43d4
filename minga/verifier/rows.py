"""Reads the plan's two files into rows, also after a spreadsheet has saved them its own way."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from minga.domain import DAY_NAMES, DAYS, EVERY_WEEK, Hospital, Recurrence
from minga.errors import InputError, Problem
from minga.files import unguard
from minga.ingest.readers import read_csv_grid
from minga.translation import as_message, message
from minga.verifier.date_cells import date_reader

PREASSIGNMENT = "preassignment.csv"
AGENDA = "agenda.csv"

_DAYS = {name.lower(): day for names in (DAYS, DAY_NAMES) for day, name in enumerate(names)}
_TIME = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::00)?\s*(?:([ap])\.?\s*m\.?)?")


@dataclass(frozen=True)
class OwnerRow:
    """A row of preassignment.csv: a box and one of its owners. `number` is the row's."""

    number: int
    box: str
    specialty: str


@dataclass(frozen=True)
class AgendaRow:
    """A row of agenda.csv: a doctor's consultations or procedures between two times."""

    number: int
    doctor: str
    day: int
    start: int
    """In minutes from midnight, as is `end`."""
    end: int
    activity: str
    box: str
    recurrence: Recurrence = EVERY_WEEK


def read_rows(
    folder: Path, hospital: Hospital | None = None
) -> tuple[list[OwnerRow], list[AgendaRow]]:
    """Read the rows of preassignment.csv and agenda.csv in a plan's folder.

    Raises InputError with every unreadable cell. Columns that only inform are not read. The
    hospital's own dates help to tell whether a spreadsheet wrote the day or the month first.
    """
    problems: list[Problem] = []
    owners = _read(folder / PREASSIGNMENT, {"box": str, "specialty": str}, problems)
    agenda = _read(
        folder / AGENDA,
        {
            "doctor": str,
            "day": _day,
            "start": read_minutes,
            "end": read_minutes,
            "activity": read_activity,
            "box": str,
        },
        problems,
    )
    _add_recurrences(agenda, expected_dates(hospital), problems)
    if problems:
        raise InputError(problems)
    for row in owners + agenda:
        del row["cells"]
    return [OwnerRow(**row) for row in owners], [AgendaRow(**row) for row in agenda]


def _add_recurrences(
    rows: list[dict[str, Any]], expected: set[date], problems: list[Problem]
) -> None:
    """Read `weeks`, `first_date` and `last_date`, which a plan need not have."""
    columns = ("first_date", "last_date")
    parse = date_reader((row["cells"].get(name, "") for row in rows for name in columns), expected)
    for row in rows:
        cells, ends, number = row["cells"], [], (row["number"],)
        for name in columns:
            try:
                ends.append(parse(cells.get(name, "")))
            except ValueError as advice:
                problems.append(Problem(AGENDA, as_message(advice), number, name, cells[name]))
        if len(ends) == len(columns) and (any(ends) or cells.get("weeks")):
            try:
                row["recurrence"] = Recurrence(cells.get("weeks") or "every", *ends)
            except ValueError as advice:
                problems.append(Problem(AGENDA, as_message(advice) + ".", number))


def expected_dates(hospital: Hospital | None) -> set[date]:
    """Find the dates on which a hospital's rows begin or end, with the days on either side."""
    recurrences = {
        row.recurrence for d in (hospital.doctors if hospital else ()) for row in d.workdays
    }
    ends = {end for r in recurrences for end in (r.first_date, r.last_date) if end}
    return {end + timedelta(days) for end in ends - {date.min, date.max} for days in (-1, 0, 1)}


def _read(
    path: Path, parsers: Mapping[str, Callable[[str], object]], problems: list[Problem]
) -> list[dict[str, Any]]:
    try:
        table = read_table(path, list(parsers))
    except InputError as error:
        problems.extend(error.problems)
        return []
    rows = []
    for number, cells in table.items():
        row: dict[str, Any] = {"number": number, "cells": cells}
        for column, parse in parsers.items():
            cell = cells.get(column, "")
            try:
                row[column] = parse(cell)
            except ValueError as advice:
                problems.append(Problem(path.name, as_message(advice), (number,), column, cell))
        rows.append(row)
    return rows


def read_table(path: Path, columns: list[str]) -> dict[int, dict[str, str]]:
    """Read the cells under each heading, by row number. Blank rows are left out."""
    if not path.is_file():
        advice = message("is missing. Run `minga plan`, or name the folder that holds the plan.")
        raise InputError([Problem(path.name, advice)])
    grid = (
        [unguard(cell.strip()) for cell in row]
        for row in read_csv_grid(path, lambda cell: cell.lower() in columns)
    )
    filled = [(number, row) for number, row in enumerate(grid, 1) if any(row)]
    header = [cell.lower() for cell in filled[0][1]] if filled else []
    if faulty := [column for column in columns if header.count(column) != 1]:
        advice = message("must head exactly one column. Restore the headings in the first row.")
        raise InputError(Problem(path.name, advice, column=column) for column in faulty)
    return {number: dict(zip(header, row, strict=False)) for number, row in filled[1:]}


def _day(cell: str) -> int:
    if cell.lower() not in _DAYS:
        raise ValueError(message("is not a day. Write one of {days}.", days=", ".join(DAYS)))
    return _DAYS[cell.lower()]


def read_minutes(cell: str) -> int:
    """Read a time as minutes from midnight, in any form: 08:00, 8:00, 08:00:00 or 8:00 AM.

    Spreadsheets rewrite times in all these ways.
    """
    if time := _TIME.fullmatch(cell.lower()):
        hour, minute, half = int(time[1]), int(time[2]), time[3]
        if half and hour <= 12:
            return (hour % 12 + 12 * (half == "p")) * 60 + minute
        if not half and (hour, minute) <= (24, 0):
            return hour * 60 + minute
    raise ValueError(message("is not a time. Write it as HH:MM."))


def read_activity(cell: str) -> str:
    """Read consultation or procedure, in any case."""
    if cell.lower() not in ("consultation", "procedure"):
        raise ValueError(message("is not an activity. Write consultation or procedure."))
    return cell.lower()
