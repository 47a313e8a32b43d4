"""Reads diary.csv, and gathers the rows that differ only in their dates."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from minga.errors import InputError, Problem
from minga.files import unguard
from minga.translation import as_message, message
from minga.verifier.date_cells import date_reader
from minga.verifier.rows import read_activity, read_minutes, read_table

DIARY = "diary.csv"
_COLUMNS = ["date", "doctor", "specialty", "start", "end", "activity", "box"]
_READ = ["date", "doctor", "start", "end", "activity", "box"]

_Cells = tuple[str, ...]
_Gathered = dict[_Cells, list[str]]


class DiaryRow(NamedTuple):
    """A row of diary.csv, less its date. Times are in minutes from midnight."""

    doctor: str
    start: int
    end: int
    activity: str
    box: str


def read_diary(path: Path) -> dict[DiaryRow, list[date]]:
    """Give each row's dates, with any repeats. Raises InputError with every unreadable value."""
    gathered = _as_written(path)
    if gathered is None:
        table = read_table(path, _READ).values()
        gathered = _gather([row.get(name, "") for name in _COLUMNS] for row in table)
    cells = dict.fromkeys(cell for dates in gathered.values() for cell in dates)
    parse_date, problems = date_reader(cells, ()), {}

    def parsed(column: str, cell: str) -> object:
        parse = {"date": parse_date, "activity": read_activity}.get(column, read_minutes)
        try:
            if (value := parse(cell)) is not None:
                return value
            advice = message("is not a date. Write it as YYYY-MM-DD.")
        except ValueError as error:
            advice = as_message(error)
        problems[column, cell] = Problem(DIARY, advice, (), column, cell)
        return None

    dates = {cell: parsed("date", cell) for cell in cells}
    rows: dict[tuple[object, ...], list[object]] = defaultdict(list)
    for (doctor, _, start, end, activity, box), own in gathered.items():
        what = parsed("start", start), parsed("end", end), parsed("activity", activity)
        rows[unguard(doctor), *what, unguard(box)] += map(dates.__getitem__, own)
    if problems:
        raise InputError(problems.values())
    return {DiaryRow(*row): own for row, own in rows.items()}  # type: ignore[arg-type,misc]


def _as_written(path: Path) -> _Gathered | None:
    """Read, a line at a time, a file that no spreadsheet has saved anew. A campus's is large."""
    with suppress(ValueError, csv.Error), path.open(encoding="utf-8-sig", newline="") as file:
        lines = csv.reader(file, strict=True)
        if next(lines, None) == _COLUMNS:
            gathered = _gather(lines)
            if all(len(cells) == len(_COLUMNS) - 1 and cells[0] for cells in gathered):
                return gathered
    return None


def _gather(lines: Iterable[list[str]]) -> _Gathered:
    gathered: _Gathered = defaultdict(list)
    dates: dict[str, str] = {}  # So that equal dates share one string.
    for when, *rest in lines:
        gathered[tuple(rest)].append(dates.setdefault(when, when))
    return gathered
