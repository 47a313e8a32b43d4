"""Which specialty needs a box most: the part of `Capacity` that is about specialties."""

from dataclasses import dataclass
from typing import Literal

from minga.domain.plan import Draft
from minga.domain.verdict import Verdict

Obstacle = Literal["no_box", "fixed", "min_boxes", "max_boxes", "no_giver", "not_found"]
"""Why a specialty has no figure for one box fewer or more. It owns `no_box`, or only `fixed` ones,
or is at a limit of its own, or no other specialty may give one, or no valid plan was found."""


@dataclass(frozen=True)
class SpecialtyNeed:
    """A specialty's hours a week in its own boxes: with one box fewer, as planned, and one more.

    Each is that of a verified plan. The box goes to, or comes from, another specialty.
    """

    specialty: str
    boxes: int
    """How many it owns as planned, shared ones included."""
    hours: float
    """All its consultation hours a week."""
    at_home: float
    """Those that the plan has in a box of its own or of a liked specialty."""
    fewer: float | None
    planned: float
    more: float | None
    reseated: float
    """With the boxes that it has, if its doctors moved freely. It is never below `planned`."""
    why_no_fewer: Obstacle | None = None
    why_no_more: Obstacle | None = None


@dataclass(frozen=True)
class Transfer:
    """A box for the worst-served specialty, and the limits that make the planner pass it on."""

    box: str
    giver: str
    taker: str
    min_boxes: int
    """The taker's."""
    max_boxes: int
    """The giver's. Without it, the planner may take the box from another specialty."""
    taker_hours: float
    giver_hours: float
    """The hours a week that each then has in its own boxes."""
    doctor_days: int
    """How many doctor-days change box for it."""
    draft: Draft
    """Today's plan with the transfer made. It keeps every rule, and those two limits."""
    verdict: Verdict
