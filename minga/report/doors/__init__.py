"""doors.html: a page for each box's door, with its owners and its week."""

from dataclasses import dataclass

from minga.domain import Box
from minga.report.data import ReportData
from minga.report.doors.lettering import Lettering, fit_line, fit_week
from minga.report.shifts import DoctorShift, by_box_and_day, days_in_use, hours_in_use, owners_of
from minga.report.templating import templates
from minga.translation import Translator


@dataclass(frozen=True)
class Door:
    """One box's door sheet."""

    box: Box
    owners: str
    days: dict[int, list[DoctorShift]]
    translate: Translator

    def label(self, shift: DoctorShift) -> str:
        """Name a shift's specialty, unless it is the box's only owner."""
        return "" if shift.specialty == self.owners else shift.specialty

    @property
    def lettering(self) -> Lettering:
        """The largest type in which the week fits the page."""
        return fit_week(
            [
                [f"{s.doctor} {self.label(s)}\n{self.translate.render(s.weeks)}" for s in shifts]
                for shifts in self.days.values()
            ]
        )


def render_doors(data: ReportData) -> str:
    """Render doors.html. A partial plan's unseated shifts follow, on a page of their own."""
    result = data.result
    days = days_in_use(result)
    held = by_box_and_day(data.joined_shifts)
    template = templates(__name__).get_template("doors.html.jinja")
    return template.render(
        t=data.translate,
        title=data.title,
        doors=[
            Door(
                box,
                owners_of(box.name, result),
                {day: held[box.name, day] for day in days},
                data.translate,
            )
            for box in result.hospital.boxes
        ],
        unseated=[shift for day in days for shift in held["", day]],
        hours=hours_in_use(result),
        fit=fit_line,
    )
