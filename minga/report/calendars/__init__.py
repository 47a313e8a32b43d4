"""calendars/: an iCalendar file for each doctor."""

from pathlib import Path

from icalendar import Calendar

from minga.domain import PlanResult, SentCalendars
from minga.report.calendars.events import Events
from minga.report.calendars.lines import CalendarWriter, Text
from minga.report.calendars.names import CODE_PROPERTY, file_name
from minga.report.calendars.reading import read_calendars
from minga.report.calendars.year import Year
from minga.report.data import ReportData


def write_calendars(folder: Path, data: ReportData) -> None:
    """Write each doctor's calendar, a leaver's too, and remove any other."""
    result = data.result
    year = Year(result.params)
    events, writer = Events(data, year), CalendarWriter(year)
    contents = {}
    for doctor in events.doctors:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", "-//Minga//Calendars 1//EN")
        calendar.add("x-wr-calname", Text(f"{doctor} · {data.title}"))
        if events.code:
            calendar.add(CODE_PROPERTY, events.code)
        contents[file_name(doctor)] = writer.write(calendar, events.of(doctor))
    folder.mkdir(parents=True, exist_ok=True)
    for path in list(folder.glob("*.ics")):
        if path.name not in contents:
            path.unlink()
    for name, content in contents.items():
        (folder / name).write_bytes(content)


def calendars_as_sent(result: PlanResult) -> SentCalendars:
    """Return what `read_calendars` would find in a plan's calendars, without writing them."""
    return Events(ReportData(result), Year(result.params)).as_sent()
