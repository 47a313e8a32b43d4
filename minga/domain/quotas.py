"""The box counts, and how each one arose."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quota:
    """One specialty's box count, and the figures that led to it. docs/scoring.md has each field."""

    specialty: str
    boxes: int
    consultation_hours: float
    peak: int
    fewest: int
    most: int | None
    score: float
    rescaled_score: float
    alpha_level: int
    adjusted_level: int
    target: float
    reason: str


@dataclass(frozen=True)
class Quotas:
    """How many boxes each specialty owns, and why."""

    counts: dict[str, int]
    """The boxes of each specialty. They add up to the hospital's boxes."""
    explanation: tuple[Quota, ...] = ()
