"""What a task can hold, what may be in its way, and the handle by which a change is undone."""

from typing import NamedTuple


class Option(NamedTuple):
    """One way to carry out a task: the resources that it holds, and when it consults.

    The task's other blocks are procedures. With consultations and no box, it is stranded.
    """

    resources: tuple[int, ...]
    """By their numbers. A box's number is its position among the hospital's boxes."""
    consultations: int
    """A mask of blocks."""

    @property
    def box(self) -> int | None:
        """Its first box, if it has any."""
        return self.resources[0] if self.resources else None

    @property
    def is_stranded(self) -> bool:
        """Whether it has consultations, and no box for them."""
        return bool(self.consultations) and not self.resources


def in_box(box: int | None, consultations: int) -> Option:
    """Make the option of consulting in one box, or in none. A day of procedures holds no box."""
    if box is None or not consultations:
        return Option((), consultations)
    return Option((box,), consultations)


class Conflict(NamedTuple):
    """One reason why a task cannot take an option as things stand."""

    rule: str
    resource: int
    dates: int
    """The date mask of the dates on which the rule would be broken."""
    task: int | None = None
    """Who is in the way. None where it is a closure, or a rule on who may sit where."""


class Change(NamedTuple):
    """A point in a schedule's history, to which `Schedule.undo` goes back."""

    earlier_steps: int
