"""How many boxes a hospital needs: what `minga.capacity` returns. See docs/capacity.md."""

from dataclasses import dataclass
from datetime import date

from minga.domain.hospital import Hospital
from minga.domain.needs import SpecialtyNeed, Transfer
from minga.domain.plan import Draft
from minga.domain.verdict import Verdict
from minga.errors import Problem
from minga.params import Params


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
