"""The box counts, and how each one arose."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quota:
    """One specialty's way from its timetable to its count. docs/scoring.md has each field."""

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
    counts: dict[str, int]
    """The boxes of each specialty. They add up to the hospital's boxes."""
    explanation: tuple[Quota, ...] = ()
