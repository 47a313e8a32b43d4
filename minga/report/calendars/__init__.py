"""calendars/: an iCalendar file for each doctor."""

from pathlib import Path

from icalendar import Calendar

from minga.domain import PlanResult
from minga.report.calendars.events import Events
from minga.report.calendars.names import file_name
from minga.report.calendars.text import Text
from minga.report.calendars.year import Year
from minga.report.shifts import plan_title

__all__ = ["file_name", "write_calendars"]


def write_calendars(folder: Path, result: PlanResult) -> None:
    """Make the folder if need be, and remove the calendars of doctors who are not in the plan."""
    year = Year(result.params)
    events, timezone, title = Events(result, year), year.timezone(), plan_title(result)
    contents = {}
    for doctor in result.hospital.doctors:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", "-//Minga//Calendars 1//EN")
        calendar.add("x-wr-calname", Text(f"{doctor.name} · {title}"))
        calendar.subcomponents = [timezone, *events.of(doctor.name)]
        contents[file_name(doctor.name)] = calendar.to_ical()
    folder.mkdir(parents=True, exist_ok=True)
    for path in list(folder.glob("*.ics")):
        if path.name not in contents:
            path.unlink()
    for name, content in contents.items():
        (folder / name).write_bytes(content)
