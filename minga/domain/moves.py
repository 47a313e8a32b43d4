"""What a plan gains by its moves from the baseline, and what fewer or more moves would gain."""

from dataclasses import dataclass
from typing import Literal

AlternativeKind = Literal["fewest", "step", "plan", "further", "free"]


@dataclass(frozen=True)
class Alternative:
    """The figures of a valid plan that was met on the way from the baseline, or past the plan."""

    kind: AlternativeKind
    """`fewest` changes only the owners that the rules demand, and a `step` some more. `plan` is the
    plan itself. `further` ones change owners that do not pay, and `free` puts no price on moves."""
    boxes: int
    """How many boxes have another first owner than in the baseline."""
    doctor_days: int
    """How many doctor-days have another box, those of doctors whose rows changed included."""
    hours_at_home: float
    """The consultation hours a week in a box of the doctor's own or a liked specialty."""
    agenda: float
    total: float
    """The value of its agenda, and its whole value. Neither has the price of moves taken off."""


@dataclass(frozen=True)
class MoveRecord:
    """What the planner measured of a plan's moves."""

    alternatives: tuple[Alternative, ...]
    """In the order of `kind`."""
    hours_bought: dict[str, float | None]
    """By box with another first owner: the hours at home a week that are lost if it alone goes
    back. None where that would break a rule."""
    price_of_staying: float
    """How much more value a plan with the same box counts was found to have, if moves were free."""
