"""Events as the lines of an iCalendar file."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any

from icalendar import Calendar, Event

from minga.report.calendars.text import Text
from minga.report.calendars.year import Year

Properties = Mapping[str, Hashable]
"""An event's values by name. Times are on the hospital's clock, and a rule is its parts' pairs."""

_BEGIN, _END, _LAST_LINE = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n", b"END:VCALENDAR\r\n"
_LOCAL_TIMES = ("dtstart", "dtend", "recurrence-id", "exdate")


class CalendarWriter:
    """Writes calendars. icalendar is slow and most lines repeat, so it makes each only once."""

    def __init__(self, year: Year) -> None:
        self._year = year
        self._timezone = year.timezone().to_ical()
        self._line = cache(self._make_line)

    def write(self, calendar: Calendar, events: Iterable[Properties]) -> bytes:
        """Return the file of a calendar with no components, given its time zone and events."""
        lines = [calendar.to_ical().removesuffix(_LAST_LINE), self._timezone]
        for event in events:
            lines += (_BEGIN, *(self._line(n, event[n]) for n in sorted(event, key=_place)), _END)
        return b"".join((*lines, _LAST_LINE))

    def _make_line(self, name: str, value: Any) -> bytes:
        event = Event()
        if name in _LOCAL_TIMES:
            self._year.add(event, name, value if isinstance(value, datetime) else list(value))
        elif name == "rrule":
            event.add(name, dict(value))
        else:
            event.add(name, Text(value) if isinstance(value, str) else value)
        return bytes(event.to_ical()).removeprefix(_BEGIN).removesuffix(_END)


@cache
def _place(name: str) -> tuple[int, str]:
    """The order is icalendar's own."""
    order = (*Event.canonical_order, name.upper())
    return order.index(name.upper()), name
