"""Reads the dates of agenda.csv, which a spreadsheet saves again in its region's own form."""

import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from datetime import date, timedelta

from minga.translation import message

_PARTS = re.compile(r"([0-9]{1,4})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{1,4})(?:[ T]0?0:00(?::00)?)?")
_SERIAL_ZERO = date(1899, 12, 30)


def date_reader(cells: Iterable[str], expected: Collection[date]) -> Callable[[str], date | None]:
    """Make a parser for a file's date cells, all of which have the day first, or all the month.

    The order is the one under which more cells are dates, or else more are `expected`. Where that
    does not settle it, the parser refuses a cell that could be two dates.
    """
    written = set(cells)

    def merit(day_first: bool) -> tuple[int, int]:
        found = [when for cell in written if (when := _date(cell, day_first))]
        return len(found), sum(when in expected for when in found)

    merits = {order: merit(order) for order in (True, False)}
    orders = [order for order in merits if merits[order] == max(merits.values())]

    def parse(cell: str) -> date | None:
        readings = {_date(cell, day_first) for day_first in orders}
        if len(readings) > 1:
            raise ValueError(
                message("may have the day or the month first. Write it as YYYY-MM-DD.")
            )
        if cell and None in readings:
            raise ValueError(message("is not a date. Write it as YYYY-MM-DD."))
        return readings.pop()

    return parse


def _date(cell: str, day_first: bool) -> date | None:
    if re.fullmatch("[0-9]{5}", cell):  # A date cell that lost its format.
        return _SERIAL_ZERO + timedelta(int(cell))
    if parts := _PARTS.fullmatch(cell):
        one, two, three = map(int, parts.groups())
        with suppress(ValueError):
            if len(parts[1]) == 4:
                return date(one, two, three)
            year = three + 2000 * (len(parts[3]) == 2)
            return date(year, two, one) if day_first else date(year, one, two)
    return None
