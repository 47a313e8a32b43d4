"""What one file or sheet says of a plan."""

from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from minga.domain import Hospital
from minga.plan_io.rows import AGENDA, CONSULTATION, PREASSIGNMENT, PROCEDURE, AgendaRow, read_rows
from minga.replanning.changes import Shift, shifts_of
from minga.rules import DayKey
from minga.translation import message


@dataclass(frozen=True)
class StatedOwners:
    """A box's owners, as a row states them."""

    row: int
    box: str
    owners: tuple[str, ...]
    day: DayKey | None = None
    """Whose shift the row also states, if anyone's."""


@dataclass(frozen=True)
class View:
    """One file or sheet: the shifts and owners that it states, and which it is meant to list."""

    place: str
    shifts: tuple[AgendaRow, ...] = ()
    owners: tuple[StatedOwners, ...] = ()
    activities: tuple[str, ...] = ()
    """It lists every shift of these activities, so one that it lacks was deleted."""
    weekday: int | None = None
    """The one day that it covers, if it does not cover the week."""
    lists_unseated: bool = True
    for_editing_shifts: bool = False
    for_editing_owners: bool = False
    """Whether users are told to edit these here. If in doubt, such a view is the edited one."""

    def days(self, activity: str) -> dict[DayKey, tuple[Shift, ...]]:
        """Group its shifts of one activity by doctor and day."""
        return shifts_of(row for row in self.shifts if row.activity == activity)

    def number_of(self, row: AgendaRow) -> int | None:
        """Find the number of the view's first row that starts a shift as this one does."""
        start = attrgetter("doctor", "day", "start", "activity", "box")
        return next((its.number for its in self.shifts if start(its) == start(row)), None)

    def at(self, row: int | None) -> str:
        """Name one of its rows for a message, or with None, the whole view."""
        if row is None:
            return self.place
        return message("{place}, row {row}", place=self.place, row=row)


def csv_views(folder: Path, hospital: Hospital) -> list[View]:
    """Read agenda.csv and preassignment.csv. Raises InputError."""
    rows = read_rows(folder, hospital)
    owners: dict[str, StatedOwners] = {}
    for row in rows.owners:
        earlier = owners[row.box].owners if row.box in owners else ()
        owners[row.box] = StatedOwners(row.number, row.box, (*earlier, row.specialty))
    return [
        View(
            AGENDA,
            tuple(rows.agenda),
            activities=(CONSULTATION, PROCEDURE),
            for_editing_shifts=True,
        ),
        View(PREASSIGNMENT, owners=tuple(owners.values()), for_editing_owners=True),
    ]
