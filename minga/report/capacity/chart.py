"""The chart of boxes in use through the week, in units of blocks and boxes."""

from collections.abc import Sequence
from dataclasses import dataclass

from minga.domain import CapacityPlan, CapacityResult
from minga.report.page.specialties import outline

MOST_HOUR_MARKS = 5


@dataclass(frozen=True)
class DayChart:
    """One day's SVG paths."""

    day: int
    consulting: str
    held: str
    levelled: str
    """The boxes held in the last levelled step. Empty if the chart shows no second plan."""
    peak: int
    """The most boxes that are held on this day."""


@dataclass(frozen=True)
class WeekChart:
    """A plan's use of boxes on each day, on one scale."""

    plan: CapacityPlan
    levelled: CapacityPlan | None
    days: list[DayChart]
    blocks: int
    top: float
    ticks: list[int]
    hours: list[tuple[str, float]]
    """Times of day to mark, each with how far along the day it is, from 0 to 1."""


def chart_week(found: CapacityResult) -> WeekChart | None:
    """Draw the plan with the fewest boxes, and the last levelled one. None if there is no plan."""
    plan = found.fewest or found.today or next(iter(found.levelled), None)
    if plan is None:
        return None
    levelled = next((last for last in found.levelled[-1:] if last is not plan), None)
    week, most = found.hospital.week, max(len(found.hospital.boxes), found.bound)
    days = [
        DayChart(
            day,
            outline([use.needed for use in plan.use if use.day == day]),
            outline(_held(plan, day)),
            outline(_held(levelled, day)).removesuffix("Z") if levelled else "",
            max(_held(plan, day), default=0),
        )
        for day in week.days
    ]
    blocks, an_hour = week.end - week.start, 60 // week.block_minutes
    hours = [block for block in range(week.start, week.end) if block % an_hour == 0]
    marked = hours[:: -(-len(hours) // MOST_HOUR_MARKS) or 1]
    marks = [(week.clock(block)[:2], round((block - week.start) / blocks, 4)) for block in marked]
    return WeekChart(plan, levelled, days, blocks, round(most * 1.06, 2), _ticks(most), marks)


def _held(plan: CapacityPlan, day: int) -> Sequence[int]:
    return [use.held for use in plan.use if use.day == day]


def _ticks(most: int) -> list[int]:
    """Choose up to six round numbers under the top, which has its own label."""
    step = next(s * 10**n for n in range(9) for s in (1, 2, 5) if most <= 6 * s * 10**n)
    return [tick for tick in range(0, most, step) if tick <= most * 0.92]
