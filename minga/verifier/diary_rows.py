"""Reads diary.csv, and gathers the rows that differ only in their dates."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple, TypeVar

from minga.errors import InputError, Problem
from minga.files import unguard
from minga.translation import as_message, message
from minga.verifier.date_cells import date_reader
from minga.verifier.rows import read_activity, read_minutes, read_table

DIARY = "diary.csv"
_COLUMNS = ["date", "doctor", "specialty", "start", "end", "activity", "box"]
_READ = ["date", "doctor", "start", "end", "activity", "box"]

Rest = TypeVar("Rest")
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
        lines = ([row.get(name, "") for name in _COLUMNS] for row in table)
        gathered = _gather((when, tuple(rest)) for when, *rest in lines)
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
    """Read a file that no spreadsheet has saved anew, splitting each distinct row only once."""
    with suppress(ValueError, csv.Error), path.open(encoding="utf-8-sig", newline="") as file:
        if file.readline().rstrip("\r\n").split(",") != _COLUMNS:
            return None
        by_text = _gather(line.partition(",")[::2] for line in file)
        gathered: _Gathered = defaultdict(list)
        for text, dates in by_text.items():
            ((doctor, *cells),) = csv.reader([text], strict=True)
            if not doctor or len(cells) != len(_COLUMNS) - 2:
                return None
            gathered[doctor, *cells] += dates
        return None if any('"' in when for when in set().union(*gathered.values())) else gathered
    return None


def _gather(rows: Iterable[tuple[str, Rest]]) -> dict[Rest, list[str]]:
    gathered = defaultdict(list)
    dates: dict[str, str] = {}  # So that equal dates share one string.
    for when, rest in rows:
        gathered[rest].append(dates.setdefault(when, when))
    return gathered
