"""What can be read off a finished plan. Days count from Monday, and blocks from midnight."""

from dataclasses import dataclass

from minga.domain import EVERY_WEEK, Recurrence


@dataclass(frozen=True)
class Opening:
    """Blocks `start` up to `end` in which a new doctor fits one box, setup included."""

    specialty: str
    day: int
    start: int
    end: int
    box: str
    match: str


@dataclass(frozen=True)
class Fit:
    """A box that is free and allowed for a new doctor's shift."""

    box: str
    corridor: str
    owners: tuple[str, ...]
    match: str
    points: float
    """What a consultation block there is worth, before the doctor's weight."""


@dataclass(frozen=True)
class Obstacle:
    """Why a doctor is not in a better box: a rule forbids it, or others hold it.

    With neither, the box is free: a replan moves nobody for value, and a search may leave a gain.
    """

    box: str
    is_own: bool
    """Whether the doctor's specialty owns it."""
    rule: str | None
    holders: tuple[str, ...]


@dataclass(frozen=True)
class AwayDay:
    """A doctor-day outside the specialty's own boxes."""

    doctor: str
    day: int
    box: str
    match: str
    blocks: tuple[int, ...]
    obstacles: tuple[Obstacle, ...]
    """The better boxes, the best first. There are none where the specialty owns no box."""
    recurrence: Recurrence = EVERY_WEEK


@dataclass(frozen=True)
class BoxMove:
    """A doctor's move from one box to another."""

    doctor: str
    before: str
    after: str


@dataclass(frozen=True)
class HoursSuggestion:
    """One doctor's hours change from `before` to `after`, so that some doctor gets a better box.

    The whole day moves `minutes` later (earlier, if negative). Where `after` is shorter, only the
    start comes later, or the end sooner. Each suggestion is valid by itself; two may not be.
    """

    doctor: str
    day: int
    minutes: int
    before: tuple[int, ...]
    after: tuple[int, ...]
    moves: tuple[BoxMove, ...]
    gain: float
    """The rise in the plan's value, as the verifier found it."""
    recurrence: Recurrence = EVERY_WEEK
    """That of the row whose hours change."""


@dataclass(frozen=True)
class Insights:
    """The advice that the report gives about a plan."""

    openings: tuple[Opening, ...]
    """By specialty, day and start. None lies within another whose match is as good."""
    away_days: tuple[AwayDay, ...]
    suggestions: tuple[HoursSuggestion, ...]
    """The greatest gain first."""
