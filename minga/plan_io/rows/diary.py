"""Reads diary.csv, and gathers the rows that differ only in their dates."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from minga.errors import InputError, Problem
from minga.files import unguard
from minga.plan_io.rows.cells import date_reader, read_activity, read_minutes
from minga.plan_io.rows.format import DIARY, DIARY_COLUMNS, DiaryRow
from minga.plan_io.rows.reading import read_table
from minga.translation import as_message, message

_READ = [column for column in DIARY_COLUMNS if column != "specialty"]

Rest = TypeVar("Rest")
_Cells = tuple[str, ...]
_Gathered = dict[_Cells, list[str]]


def read_diary(path: Path) -> dict[DiaryRow, list[date]]:
    """Give each row's dates, with any repeats. Raises InputError with every unreadable value."""
    gathered = _as_written(path)
    if gathered is None:
        table = read_table(path, _READ).values()
        lines = ([row.get(name, "") for name in DIARY_COLUMNS] for row in table)
        gathered = _gather((when, tuple(rest)) for when, *rest in lines)
    cells = dict.fromkeys(cell for dates in gathered.values() for cell in dates)
    parse_date, problems = date_reader(cells, ()), {}

    def parsed(column: str, cell: str) -> Any:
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
    rows: dict[DiaryRow, list[date]] = defaultdict(list)
    for (doctor, _, start, end, activity, box), written in gathered.items():
        what = parsed("start", start), parsed("end", end), parsed("activity", activity)
        rows[DiaryRow(unguard(doctor), *what, unguard(box))] += map(dates.__getitem__, written)
    if problems:
        raise InputError(problems.values())
    return dict(rows)


def _as_written(path: Path) -> _Gathered | None:
    """Read a file that no spreadsheet has saved anew, splitting each distinct row only once."""
    with suppress(ValueError, csv.Error), path.open(encoding="utf-8-sig", newline="") as file:
        if file.readline().rstrip("\r\n").split(",") != list(DIARY_COLUMNS):
            return None
        by_text = _gather(line.partition(",")[::2] for line in file)
        gathered: _Gathered = defaultdict(list)
        for text, dates in by_text.items():
            ((doctor, *cells),) = csv.reader([text], strict=True)
            if not doctor or len(cells) != len(DIARY_COLUMNS) - 2:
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
