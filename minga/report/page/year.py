"""The year in figures, from the diary: use by month, and the dates with fewest boxes to spare."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np
from babel.dates import get_month_names
from numpy.typing import NDArray

from minga.domain import ClosedBox, Diary, DiaryEntry, blocks_of, weekday_dates
from minga.report.data import ReportData
from minga.report.shifts import days_in_use

MOST_DATES = 10
_MINUTES = 24 * 60

Counts = NDArray[np.int64]
"""By the number of a weekday's date, and by the minute of the day."""


@dataclass(frozen=True)
class DateUse:
    """How the boxes are used on one open date. Setup counts as free."""

    when: date
    open_hours: float
    """Summed over the boxes, less the time for which they are closed."""
    used_hours: float
    released_hours: float
    closed_hours: float
    displaced_hours: float
    busiest: int
    """The first minute at which fewest boxes are spare."""
    open_boxes: int
    """At that minute. So is `doctors`, who are those that consult, with a box or not."""
    doctors: int

    @property
    def spare(self) -> int:
        """The fewest boxes to spare at any time of the day. Below zero, some are lacking."""
        return self.open_boxes - self.doctors


@dataclass(frozen=True)
class MonthUse:
    """A month's open dates."""

    name: str
    dates: list[DateUse]

    def hours(self, kind: str) -> float:
        """Add up its open, used, released, closed or displaced hours."""
        return float(sum(getattr(use, f"{kind}_hours") for use in self.dates))


def list_dates(data: ReportData) -> list[DateUse]:
    """Measure every date on which the hospital opens."""
    days = sorted({*days_in_use(data.result), *(entry.day for entry in data.diary.entries)})
    return sorted((use for day in days for use in _measure(data, day)), key=lambda use: use.when)


def list_months(dates: list[DateUse], language: str) -> list[MonthUse]:
    """Group the open dates by month."""
    names = get_month_names("wide", "stand-alone", language)
    months = groupby(dates, lambda use: use.when.month)
    return [MonthUse(str(names[month]).capitalize(), list(some)) for month, some in months]


def tightest_dates(dates: list[DateUse], diary: Diary) -> list[list[DateUse]]:
    """List the plan's own dates with fewest boxes to spare. Those that are alike stand together."""
    alike = defaultdict(list)
    for use in dates:
        if use.doctors and use.when >= (diary.effective or date.min):
            alike[use.when.weekday(), use.busiest, use.open_boxes, use.doctors].append(use)
    return sorted(alike.values(), key=lambda some: some[0].spare)[:MOST_DATES]


def _measure(data: ReportData, day: int) -> Iterator[DateUse]:
    diary, week = data.diary, data.result.hospital.week
    dates = weekday_dates(day, diary.year)

    def count(items: Iterable[DiaryEntry | ClosedBox]) -> Counts:
        return _count((item for item in items if item.day == day), len(dates))

    consulting = [e for e in diary.entries if e.day == day and e.activity == "consultation"]
    doctors, unseated = count(consulting), count(e for e in consulting if not e.box)
    released = count(entry for entry in diary.absent if entry.box)
    displaced = count(entry for entry in consulting if entry.is_displaced)
    closed = np.zeros_like(doctors)
    for _, closures in groupby((c for c in diary.closed if c.day == day), lambda c: c.box):
        closed += count(closures) > 0  # Two closures of one box may overlap.
    is_open = doctors > 0  # An earlier plan may have had longer hours.
    is_open[:, week.start * week.block_minutes : week.end * week.block_minutes] = True
    for n, when in enumerate(dates):
        boxes = len(diary.building_on(when).boxes)
        if when in diary.holidays or not boxes:
            continue
        busiest = int(np.argmax(np.where(is_open[n], doctors[n] + closed[n], -1)))
        open_boxes = boxes - closed[n]
        minutes = (open_boxes, doctors[n] - unseated[n], released[n], closed[n], displaced[n])
        opened, used, freed, shut, moved = (int(m[is_open[n]].sum()) / 60 for m in minutes)
        peak = busiest, int(open_boxes[busiest]), int(doctors[n, busiest])
        yield DateUse(when, opened, used, freed, shut, moved, *peak)


def _count(items: Iterable[DiaryEntry | ClosedBox], dates: int) -> Counts:
    """Count how many of some items cover each minute of each date."""
    by_dates: dict[int, Counts] = defaultdict(lambda: np.zeros(_MINUTES, np.int64))
    for item in items:
        by_dates[item.dates][item.start : item.end] += 1
    counts = np.zeros((dates, _MINUTES), np.int64)
    for mask, day in by_dates.items():
        counts[blocks_of(mask)] += day
    return counts
