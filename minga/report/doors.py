"""doors.html: a page for each box's door, with its owners and its week."""

from dataclasses import dataclass

from minga.hospital import Box
from minga.report.door_type import Lettering, fit_line, fit_week
from minga.report.dossier import Dossier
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
from minga.report.translation import Translator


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


def render_doors(dossier: Dossier) -> str:
    """A partial plan's unseated shifts follow the last door, on a page of their own."""
    days = days_in_use(dossier)
    held = by_box_and_day(list_shifts(dossier.hospital, dossier.draft))
    template = templates().get_template("doors.html.jinja")
    return template.render(
        t=Translator(dossier.params.language),
        title=plan_title(dossier),
        doors=[
            Door(box, owners_of(box.name, dossier), {day: held[box.name, day] for day in days})
            for box in dossier.hospital.boxes
        ],
        unseated=[shift for day in days for shift in held["", day]],
        hours=hours_in_use(dossier),
        fit=fit_line,
    )
