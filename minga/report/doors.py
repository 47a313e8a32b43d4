"""doors.html: a page for each box's door, with its owners and its week."""

from dataclasses import dataclass

from minga.domain import Box, PlanResult
from minga.report.door_type import Lettering, fit_line, fit_week
from minga.report.shifts import (
    Shift,
    by_box_and_day,
    days_in_use,
    hours_in_use,
    list_shifts,
    owners_of,
    plan_title,
)
from minga.report.templating import templates
from minga.translation import Translator


@dataclass(frozen=True)
class Door:
    box: Box
    owners: str
    days: dict[int, list[Shift]]

    def label(self, shift: Shift) -> str:
        """The specialty goes without saying where it is the box's only owner."""
        return "" if shift.specialty == self.owners else shift.specialty

    @property
    def lettering(self) -> Lettering:
        return fit_week(
            [[f"{s.doctor} {self.label(s)}" for s in shifts] for shifts in self.days.values()]
        )


def render_doors(result: PlanResult) -> str:
    """A partial plan's unseated shifts follow the last door, on a page of their own."""
    days = days_in_use(result)
    held = by_box_and_day(list_shifts(result.hospital, result.draft))
    template = templates().get_template("doors.html.jinja")
    return template.render(
        t=Translator(result.params.language),
        title=plan_title(result),
        doors=[
            Door(box, owners_of(box.name, result), {day: held[box.name, day] for day in days})
            for box in result.hospital.boxes
        ],
        unseated=[shift for day in days for shift in held["", day]],
        hours=hours_in_use(result),
        fit=fit_line,
    )
