"""What one file or sheet says of a plan."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from minga.domain import Hospital, Recurrence
from minga.replanning.changes import Shift, by_day
from minga.translation import message
from minga.verifier import AGENDA, PREASSIGNMENT, Names, read_rows

DayKey = tuple[str, int]
"""A doctor and a weekday."""
CONSULTATION, PROCEDURE = "consultation", "procedure"


@dataclass(frozen=True)
class StatedShift:
    """A doctor's shift, as a row states it."""

    row: int
    day: DayKey
    activity: str
    shift: Shift

    def on(self, recurrence: Recurrence) -> "StatedShift":
        """Return the same shift on other dates."""
        return replace(self, shift=replace(self.shift, recurrence=recurrence))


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
    """One file or sheet: the shifts and owners that it states, and what it would state."""

    place: str
    shifts: tuple[StatedShift, ...] = ()
    owners: tuple[StatedOwners, ...] = ()
    activities: tuple[str, ...] = ()
    """It lists every shift of these activities, so one that it lacks was deleted."""
    weekday: int | None = None
    """The one day that it covers, if it does not cover the week."""
    lists_unseated: bool = True
    for_editing_shifts: bool = False
    for_editing_owners: bool = False
    """People are told to edit these here. Where nothing else tells, the other views are older."""

    def days(self, activity: str) -> dict[DayKey, tuple[Shift, ...]]:
        """Group its shifts of one activity by doctor and day."""
        return by_day((s.day, s.shift) for s in self.shifts if s.activity == activity)

    def at(self, row: int | None) -> str:
        """Name one of its rows for a message, or with None, the whole view."""
        if row is None:
            return self.place
        return message("{place}, row {row}", place=self.place, row=row)


class HospitalNames:
    """Spells names as the hospital does, and leaves those that it lacks as they are written."""

    def __init__(self, hospital: Hospital) -> None:
        self.hospital = hospital
        self.doctors, self.boxes = Names(hospital.doctors), Names(hospital.boxes)
        self.specialties = Names(hospital.specialties)

    def doctor(self, cell: str) -> str:
        """Spell a doctor's name."""
        return found.name if (found := self.doctors.find(cell)) else cell

    def box(self, cell: str) -> str:
        """Spell a box's name."""
        return found.name if (found := self.boxes.find(cell)) else cell

    def owners(self, cells: Iterable[str]) -> tuple[str, ...]:
        """Spell some specialties' names."""
        return tuple(found.name if (found := self.specialties.find(c)) else c for c in cells)


def stated_shift(
    row: int, day: DayKey, activity: str, start: int, end: int, box: str
) -> StatedShift:
    """Make a row's shift. A consultation with no box is unseated."""
    return StatedShift(
        row, day, activity, Shift(start, end, box, activity == CONSULTATION and not box)
    )


def csv_views(folder: Path, names: HospitalNames) -> list[View]:
    """Read agenda.csv and preassignment.csv. Raises InputError."""
    owner_rows, agenda_rows = read_rows(folder, names.hospital)
    shifts = (
        stated_shift(
            r.number, (names.doctor(r.doctor), r.day), r.activity, r.start, r.end, names.box(r.box)
        ).on(r.recurrence)
        for r in agenda_rows
    )
    owners: dict[str, StatedOwners] = {}
    for row in owner_rows:
        box = names.box(row.box)
        earlier = owners[box].owners if box in owners else ()
        owners[box] = StatedOwners(row.number, box, earlier + names.owners([row.specialty]))
    return [
        View(AGENDA, tuple(shifts), activities=(CONSULTATION, PROCEDURE), for_editing_shifts=True),
        View(PREASSIGNMENT, owners=tuple(owners.values()), for_editing_owners=True),
    ]
