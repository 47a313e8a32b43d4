"""Reads names, dates, days, times and activities, in the forms in which spreadsheets save them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from datetime import date, timedelta
from typing import Generic, TypeVar

from minga.domain import DAYS, Box, Doctor, Hospital, Specialty
from minga.plan_io.rows.format import CONSULTATION, PROCEDURE
from minga.translation import DAY_NAMES, message

_DAYS = {name.lower(): day for names in (DAYS, DAY_NAMES) for day, name in enumerate(names)}
_TIME = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?::00)?\s*(?:([ap])\.?\s*m\.?)?")
_PARTS = re.compile(r"([0-9]{1,4})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{1,4})(?:[ T]0?0:00(?::00)?)?")
_SERIAL_ZERO = date(1899, 12, 30)
Named = TypeVar("Named", Box, Doctor, Specialty)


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
            year = three + 2000 if len(parts[3]) == 2 else three
            return date(year, two, one) if day_first else date(year, one, two)
    return None


def expected_dates(hospital: Hospital) -> set[date]:
    """Find the dates on which a hospital's rows begin or end, with the days on either side."""
    recurrences = {row.recurrence for doctor in hospital.doctors for row in doctor.workdays}
    ends = {end for r in recurrences for end in (r.first_date, r.last_date) if end}
    return {end + timedelta(days) for end in ends - {date.min, date.max} for days in (-1, 0, 1)}


def read_day(cell: str) -> int:
    """Read a weekday's English name, short or whole, in any case."""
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
            return (hour % 12 + (12 if half == "p" else 0)) * 60 + minute
        if not half and (hour, minute) <= (24, 0):
            return hour * 60 + minute
    raise ValueError(message("is not a time. Write it as HH:MM."))


def read_activity(cell: str) -> str:
    """Read consultation or procedure, in any case."""
    if cell.lower() not in (CONSULTATION, PROCEDURE):
        raise ValueError(message("is not an activity. Write consultation or procedure."))
    return cell.lower()


class Names(Generic[Named]):
    """Looks up doctors, boxes or specialties by name.

    It forgives case, spacing and the zeros that spreadsheets drop from 007, if only one name fits.
    """

    def __init__(self, things: Iterable[Named]) -> None:
        self._exact: dict[str, Named] = {thing.name: thing for thing in things}
        self._loose: dict[str, list[Named]] = defaultdict(list)
        for name, thing in self._exact.items():
            self._loose[_loosen(name)].append(thing)

    def find(self, cell: str) -> Named | None:
        """Return what the cell names, or None if no name fits or several do."""
        if cell in self._exact:
            return self._exact[cell]
        alike = self._loose.get(_loosen(cell), [])
        return alike[0] if len(alike) == 1 else None

    def spell(self, cell: str) -> str:
        """Spell a name as the hospital does. One that it lacks stays as it is written."""
        found = self.find(cell)
        return found.name if found else cell


class HospitalNames:
    """The names of a hospital's doctors, boxes and specialties."""

    def __init__(self, hospital: Hospital) -> None:
        self.doctors = Names(hospital.doctors)
        self.boxes = Names(hospital.boxes)
        self.specialties = Names(hospital.specialties)


def _loosen(name: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return re.sub(r"^0+(?=[0-9]+$)", "", text)
