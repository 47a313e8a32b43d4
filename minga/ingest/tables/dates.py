"""Rewrites a table's dates as YYYY-MM-DD, since whether the day comes first depends on them all."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import lru_cache

from minga.domain import DAYS
from minga.ingest.columns import COLUMNS, DATE, WEEKDAYS, cells
from minga.ingest.layouts import TextTable, weekdays_of_dates, written_date
from minga.params import Params
from minga.translation import as_message, day_name, message

Cell = tuple[int, str]
"""A record's number, and a column."""
Readings = tuple[date | None, date | None]
"""What a text is with the day first, and with the month first."""

_ORDERS = {None: (0, 1), "day_first": (0,), "month_first": (1,)}
_SERIAL_ZERO = date(1899, 12, 30)


@dataclass
class ReadDates:
    """The cells to parse in place of those written, and what was wrong with the others."""

    cells: dict[int, dict[str, str]] = field(default_factory=dict)
    faults: dict[Cell, str] = field(default_factory=dict)
    follow_ons: set[Cell] = field(default_factory=set)
    """Cells that are unknown because of a fault in another."""
    is_one_week: bool = False

    def put(self, number: int, **replacements: str) -> None:
        """Replace some cells of a record."""
        self.cells.setdefault(number, {}).update(replacements)


def read_dates(table: str, text: TextTable, params: Params) -> ReadDates:
    """Read every date of a table. A dated session gets its `day`, wherever its date was written."""
    read = ReadDates()
    columns = [name for name, column in COLUMNS[table].items() if column.cells is DATE]
    written = {(n, c): row[c] for n, row in text.rows.items() for c in columns if row.get(c)}
    if "date" in columns:
        days = {(n, "day"): row.get("day", "") for n, row in text.rows.items()}
        written |= {cell: day for cell, day in days.items() if _is_like_a_date(day)}
        if weekdays := _of_one_week(text, written):
            read.is_one_week = True
            for number, weekday in weekdays.items():
                read.put(number, day=weekday, date="")
            written = {
                cell: typed for cell, typed in written.items() if cell[1] not in ("day", "date")
            }
    sources: dict[int, dict[Cell, str]] = {}
    for cell, typed in written.items():
        source, _ = text.parts.get(cell[0], (text, 0))
        sources.setdefault(id(source), {})[cell] = typed
    for source_cells in sources.values():
        _read_source(source_cells, text, params, read)
    return read


def _read_source(
    written: dict[Cell, str], text: TextTable, params: Params, read: ReadDates
) -> None:
    """Read one file's dates. A column that does not settle its order takes that of the others."""
    readings = {cell: _readings(typed, params.year) for cell, typed in written.items()}
    allowed = _ORDERS[params.date_order]
    of_file = _orders(readings.values(), allowed)
    orders = {}
    for column in dict.fromkeys(column for _, column in written):
        of_column = _orders((r for cell, r in readings.items() if cell[1] == column), allowed)
        orders[column] = of_column if len(of_column) == 1 else of_file
    for (number, column), both in readings.items():
        target = "date" if column == "day" else column
        try:
            when = _one_date(written[number, column], both, orders[column])
            read.put(number, **{target: when.isoformat()})
            if target == "date":
                read.put(number, day=_weekday(when, text.rows[number].get("day", "")))
        except cells.CellError as error:
            read.faults[number, column] = as_message(error)
            lost = {"date": ("date", "day"), "first_date": (target, "weeks")}.get(target, (target,))
            read.put(number, **dict.fromkeys(lost, ""))
            read.follow_ons.update((number, name) for name in lost)


def _orders(readings: Iterable[Readings], allowed: tuple[int, ...]) -> tuple[int, ...]:
    """Keep the orders under which all of these are dates. If that is none, nothing is settled."""
    dates = [both for both in readings if any(both)]
    return tuple(order for order in allowed if all(both[order] for both in dates)) or allowed


def _one_date(text: str, both: Readings, orders: tuple[int, ...]) -> date:
    found = sorted({when for order in orders if (when := both[order])})
    cells.require_intact(text)
    if not found and any(both):
        raise cells.CellError(
            message("this is no date in the order that date_order gives. Write it as YYYY-MM-DD.")
        )
    if not found:
        raise cells.CellError(message("write a date that exists, as YYYY-MM-DD: 2027-03-15."))
    if len(found) > 1:
        raise cells.CellError(
            message(
                "this may be {one} or {other}. Write it as YYYY-MM-DD, or add `date_order: "
                "day_first` or `date_order: month_first` to params.yaml.",
                one=str(both[0]),
                other=str(both[1]),
            )
        )
    return found[0]


def _weekday(when: date, day_cell: str) -> str:
    if WEEKDAYS.meaning(day_cell) not in (None, DAYS[when.weekday()]):
        raise cells.CellError(
            message(
                "{date} is a {weekday}, and the row's day is {day}. Correct one, or clear the day.",
                date=str(when),
                weekday=day_name(when.weekday()),
                day=day_cell,
            )
        )
    is_unknown = day_cell and not (WEEKDAYS.meaning(day_cell) or _is_like_a_date(day_cell))
    return day_cell if is_unknown else DAYS[when.weekday()]


@lru_cache(maxsize=4096)
def _is_like_a_date(text: str) -> bool:
    return bool(_serial(text) or written_date(text, WEEKDAYS))


def _serial(text: str) -> date | None:
    """Read the number that a spreadsheet shows for a date which lost its format."""
    return _SERIAL_ZERO + timedelta(int(text)) if re.fullmatch("[3-7][0-9]{4}", text) else None


@lru_cache(maxsize=4096)
def _readings(text: str, year: int) -> Readings:
    if not (written := written_date(text, WEEKDAYS)):
        return _serial(text), _serial(text)

    def reading(month: int, day: int) -> date | None:
        with suppress(ValueError):
            when = date(written.year or year, month, day)
            return when if written.weekday in (None, DAYS[when.weekday()]) else None
        return None

    as_written = reading(written.month, written.day)
    return as_written, as_written if written.in_order else reading(written.day, written.month)


def _of_one_week(text: TextTable, written: dict[Cell, str]) -> dict[int, str]:
    """Give each record's weekday, if all have a date and those are of one week."""
    dates = {
        number: typed for (number, column), typed in written.items() if column in ("day", "date")
    }
    dates = {number: str(_serial(typed) or typed) for number, typed in dates.items()}
    if len(dates) == len(text.rows):
        with suppress(cells.CellError, KeyError):
            by_text = weekdays_of_dates(dates.values(), WEEKDAYS)
            weekdays = {number: by_text[typed] for number, typed in dates.items()}
            named = (WEEKDAYS.meaning(text.rows[number].get("day", "")) for number in weekdays)
            if all(name in (None, day) for name, day in zip(named, weekdays.values(), strict=True)):
                return weekdays
    return {}
