"""calendars/: an iCalendar file for each doctor."""

from pathlib import Path

from icalendar import Calendar

from minga.report.calendars.events import Events
from minga.report.calendars.names import file_name
from minga.report.calendars.text import Text
from minga.report.calendars.year import Year
from minga.report.data import ReportData

__all__ = ["file_name", "write_calendars"]


def write_calendars(folder: Path, data: ReportData) -> None:
    """Write each doctor's calendar, and remove those of doctors who are not in the plan."""
    result = data.result
    year = Year(result.params)
    events, timezone = Events(data, year), year.timezone()
    contents = {}
    for doctor in result.hospital.doctors:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", "-//Minga//Calendars 1//EN")
        calendar.add("x-wr-calname", Text(f"{doctor.name} · {data.title}"))
        calendar.subcomponents = [timezone, *events.of(doctor.name)]
        contents[file_name(doctor.name)] = calendar.to_ical()
    folder.mkdir(parents=True, exist_ok=True)
    for path in list(folder.glob("*.ics")):
        if path.name not in contents:
            path.unlink()
    for name, content in contents.items():
        (folder / name).write_bytes(content)
