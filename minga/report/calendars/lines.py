"""Events as the lines of an iCalendar file."""

import re
from collections.abc import Hashable, Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any

from icalendar import Calendar, Event, vText

from minga.report.calendars.year import Year

Properties = Mapping[str, Hashable]
"""An event's values by name. Times are on the hospital's clock, and a rule is its parts' pairs."""

_BEGIN, _END, _LAST_LINE = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n", b"END:VCALENDAR\r\n"
_LOCAL_TIMES = ("dtstart", "dtend", "recurrence-id", "exdate")


class Text(vText):
    r"""A calendar's text that keeps what the user wrote.

    vText would turn a name's `\N` into a line break, and let control characters through.
    """

    def to_ical(self) -> bytes:
        """Escape the text as RFC 5545 asks, with spaces for control characters."""
        escaped = re.sub(r"[\\;,]", r"\\\g<0>", str(self))
        one_line = re.sub(r"\r\n?|\n", r"\\n", escaped)
        return re.sub(r"[\x00-\x1f\x7f]", " ", one_line).encode()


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
    """Give a property's place in the order that icalendar writes them in."""
    order = (*Event.canonical_order, name.upper())
    return order.index(name.upper()), name
