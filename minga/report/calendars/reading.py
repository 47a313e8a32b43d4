"""Reads back the calendars that a plan handed out, the first release's too."""

from collections.abc import Iterable, Mapping
from datetime import datetime, time, timedelta
from typing import Any

from icalendar import Calendar

from minga.domain import SentCalendars, SentEvent
from minga.report.calendars.names import CODE_PROPERTY, file_name


def read_calendars(files: Mapping[str, bytes], doctors: Iterable[str], year: int) -> SentCalendars:
    """Read a calendars/ folder, given as contents by file name. `doctors` may own those files."""
    owners = {file_name(doctor): doctor for doctor in doctors}
    code, sequence, events = "", 0, []
    for name in sorted(files.keys() & owners.keys()):
        calendar = Calendar.from_ical(files[name])
        code = str(calendar.get(CODE_PROPERTY, ""))
        for event in calendar.walk("VEVENT"):
            sequence = max(sequence, int(str(event["sequence"])))
            if "recurrence-id" not in event:
                events.append(_sent_event(event, owners[name]))
    return SentCalendars(year, code, sequence + 1, tuple(events))


def _sent_event(event: Any, doctor: str) -> SentEvent:
    moments = [event[name].dt.replace(tzinfo=None) for name in ("dtstart", "dtend")]
    midnight = datetime.combine(moments[0], time())
    start, end = ((moment - midnight) // timedelta(minutes=1) for moment in moments)
    summary, cancelled = str(event["summary"]), event.get("status") == "CANCELLED"
    return SentEvent(str(event["uid"]), doctor, midnight.date(), start, end, summary, cancelled)
