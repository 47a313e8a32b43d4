"""The allocation that people work by now, from which a plan may start."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from minga.domain.diary import Diary, SentCalendars
from minga.domain.hospital import Hospital
from minga.domain.plan import Preassignment, Seat
from minga.domain.verdict import Violation
from minga.params import Params

BaselineSource = Literal["publication", "plan", "tables"]
BaselineUse = Literal["repair", "improve", "keep"]


@dataclass(frozen=True)
class Baseline:
    """An earlier plan or today's allocation, with the hospital that it was made for.

    It names only that hospital's doctors, boxes and specialties. It may break rules: a box may
    have no owner, and a doctor's day may have a seat in each of several boxes. Consultations whose
    box is not known are `unseated`.
    """

    name: str
    hospital: Hospital
    preassignment: Preassignment
    agenda: tuple[Seat, ...]
    number: int = 1
    """Its place among the published plans. The next plan's calendar events carry it as SEQUENCE."""
    source: BaselineSource = "publication"
    use: BaselineUse = "repair"
    """What a run does with it: `repair` it with the fewest moves, `improve` it by the moves that
    pay, or `keep` it as it is, provided that it keeps every rule."""
    params: Params | None = None
    """The settings under which it was planned or adopted. None if nobody has settled on it.
    While they and the hospital stay the same, planning changes nothing."""
    violations: tuple[Violation, ...] = ()
    """What it broke when it was read, names that the hospital lacks included."""
    diary: Annotated[Diary | None, Field(exclude=True)] = field(
        default=None, compare=False, repr=False
    )
    """Its own diary, if it had one. No search reads it, so it is stored as the `PreviousPlan`."""
    calendars: Annotated[SentCalendars | None, Field(exclude=True)] = field(
        default=None, compare=False, repr=False
    )
    """The events of a plan made in Python. A workspace stores them in its `PreviousPlan`."""

    def changed_boxes(self, layout: Preassignment) -> list[str]:
        """List the boxes that a layout gives another first owner. New or unowned ones have none."""
        old = self.preassignment.owners
        return [box for box, new in layout.owners.items() if old.get(box) and old[box][0] != new[0]]
