"""Today's allocation, as the tables state it. It is no part of the hospital."""

from dataclasses import dataclass, field

from minga.domain import EVERY_WEEK, Recurrence
from minga.errors import Problem


@dataclass(frozen=True)
class BoxUse:
    """Some blocks of a doctor's day, and the box in which they are spent today."""

    doctor: str
    day: int
    blocks: range
    box: str
    recurrence: Recurrence = EVERY_WEEK


@dataclass(frozen=True)
class Allocation:
    """Who uses and who owns the boxes today. It is false where the tables say nothing of that."""

    uses: tuple[BoxUse, ...] = ()
    """From `box` in availability, in order."""
    owners: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """From `current_owner` in boxes, the first owner first."""
    unknown_boxes: tuple[Problem, ...] = ()
    unknown_owners: tuple[Problem, ...] = ()
    """The cells that were left out, because they name nothing in the hospital."""

    def __bool__(self) -> bool:
        return bool(self.uses or self.owners)
