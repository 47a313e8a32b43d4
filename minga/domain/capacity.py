"""How many boxes a hospital needs: what `minga.capacity` returns. See docs/capacity.md."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from minga.domain.hospital import Hospital
from minga.domain.plan import Draft
from minga.domain.verdict import Verdict
from minga.errors import Problem
from minga.params import Params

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


@dataclass(frozen=True, order=True)
class DayChange:
    """All of a doctor's hours on one weekday, moved later, or earlier if `minutes` is negative."""

    doctor: str
    day: int
    minutes: int


@dataclass(frozen=True)
class BlockUse:
    """How many boxes a plan uses in one block of the week, on that weekday's busiest date."""

    day: int
    block: int
    needed: int
    """The boxes in which somebody consults."""
    held: int
    """Those, and the boxes in their setup."""


@dataclass(frozen=True)
class Peak:
    """Blocks of one weekday in which some doctors hold so many boxes that they set the bound."""

    day: int
    blocks: tuple[int, ...]
    boxes: int
    """How many they hold at once, setup included, with procedures put off the peaks."""
    specialties: tuple[str, ...] = ()
    """Theirs, if the rules keep them to some of the boxes. Empty if the peak is everyone's."""
    dates: tuple[date, ...] = ()
    """Empty if the peak comes every week."""


@dataclass(frozen=True)
class CapacityPlan:
    """A verified plan for the hospital with some boxes left out, and some doctor-days moved."""

    boxes: int
    """How many boxes stay open, the spare ones included."""
    close: tuple[str, ...]
    spare: tuple[str, ...]
    """Boxes that stay open for `capacity.spare_boxes`. The plan does without these too."""
    corridors: tuple[str, ...]
    """Those whose boxes all close."""
    changes: tuple[DayChange, ...]
    changes_bound: int
    """No plan with this many boxes moves fewer doctor-days."""
    draft: Draft
    verdict: Verdict
    """The plan's `value` and `match_hours`, by the verifier."""
    use: tuple[BlockUse, ...]
    """For each block of each day of the week, in order."""


@dataclass(frozen=True)
class CapacityResult:
    """How few boxes a hospital could do with, on today's hours and with a few days moved."""

    hospital: Hospital
    """Today's, with all its boxes."""
    params: Params
    today: CapacityPlan | None
    """The plan in today's boxes: the current one, or what `minga plan` gives. It may be None."""
    fewest: CapacityPlan | None
    """With today's hours. None if no plan was found in today's boxes, less the spare ones."""
    bound: int
    """No plan for today's hours has fewer boxes, spare ones and any that must be built included."""
    lacking: int
    """At least this many boxes must be built for today's hours. It is 0 if `fewest` is a plan."""
    peaks: tuple[Peak, ...]
    """The moments that set `bound`, the largest first."""
    levelled: tuple[CapacityPlan, ...]
    """With ever fewer boxes. Each one's `changes` start from today's hours."""
    levelled_bound: int
    """No plan has fewer boxes, however many days move by up to `capacity.flex_minutes`."""
    specialties: tuple[SpecialtyNeed, ...] = ()
    worst_served: str | None = None
    """The specialty with the lowest share of hours at home, unless all have every hour there."""
    transfers: tuple[Transfer, ...] = ()
    """Ways to give it one more box, of which to choose one. The fairest is first."""
    notes: tuple[str, ...] = ()
    """What people should know of the result, as messages."""
    warnings: tuple[Problem, ...] = ()
    """From reading the tables."""


def without_boxes(hospital: Hospital, names: Collection[str]) -> Hospital:
    """Take boxes away, with their pins and closures."""
    closures = tuple(c for c in hospital.interruptions.closures if c.box not in names)
    return replace(
        hospital,
        boxes=tuple(box for box in hospital.boxes if box.name not in names),
        pins=tuple(pin for pin in hospital.pins if pin.box not in names),
        interruptions=replace(hospital.interruptions, closures=closures),
    )


def with_changes(hospital: Hospital, changes: Iterable[DayChange]) -> Hospital:
    """Move all of a doctor's rows on a weekday, with their breaks and their procedure times.

    The caller sees to it that each change is of whole blocks, and stays within the week.
    """
    steps = {(c.doctor, c.day): c.minutes // hospital.week.block_minutes for c in changes}
    doctors = (
        replace(d, workdays=tuple(r.shifted(steps.get((d.name, r.day), 0)) for r in d.workdays))
        for d in hospital.doctors
    )
    return replace(hospital, doctors=tuple(doctors))
