"""The names, columns and rows of a plan's files. Times are in minutes from midnight."""

from dataclasses import dataclass
from typing import NamedTuple

from minga.domain import EVERY_WEEK, Recurrence, covering

PREASSIGNMENT = "preassignment.csv"
AGENDA = "agenda.csv"
UNSEATED = "unseated.csv"
DIARY = "diary.csv"

PREASSIGNMENT_COLUMNS = ("box", "corridor", "floor", "specialty")
UNSEATED_COLUMNS = ("doctor", "specialty", "day", "start", "end")
AGENDA_COLUMNS = (*UNSEATED_COLUMNS, "activity", "box", "match")
DATE_COLUMNS = ("weeks", "first_date", "last_date")
"""They follow the others, in a plan that has a row which does not occur every week."""
DIARY_COLUMNS = ("date", "doctor", "specialty", "start", "end", "activity", "box")

CONSULTATION, PROCEDURE = "consultation", "procedure"
FIRST_ROW = 2
"""The number of the row under the headings."""


@dataclass(frozen=True)
class OwnerRow:
    """A row of preassignment.csv: a box and one of its owners. `number` is the row's."""

    number: int
    box: str
    specialty: str


@dataclass(frozen=True)
class AgendaRow:
    """A row of agenda.csv: a doctor's consultations or procedures between two times."""

    number: int
    doctor: str
    day: int
    start: int
    end: int
    activity: str
    box: str
    recurrence: Recurrence = EVERY_WEEK

    @property
    def is_unseated(self) -> bool:
        """Whether these are consultations with no box."""
        return self.activity == CONSULTATION and not self.box

    def blocks(self, block_minutes: int) -> range:
        """List every block that the row touches."""
        return covering(self.start, self.end, block_minutes)


class PlanRows(NamedTuple):
    """The rows of preassignment.csv and of agenda.csv."""

    owners: list[OwnerRow]
    agenda: list[AgendaRow]


class DiaryRow(NamedTuple):
    """A row of diary.csv, without its date."""

    doctor: str
    start: int
    end: int
    activity: str
    box: str
