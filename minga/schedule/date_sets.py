"""The sets of dates for which the relaxation prices the boxes.

Boxes that suffice on every date suffice on the mean of any set of dates. So any choice of sets
gives a valid bound, and sets of dates that are alike give a tight one.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from minga.domain import EVERY_DATE, Hospital, blocks_of, busiest_groups, weekday_dates
from minga.schedule.doctor_days import DoctorDay

MOST_SETS = 6
"""Of one weekday. Each set adds to the work of every subgradient step."""
LEAST_GAIN = 0.01
"""A set is split only if that explains this much variance, as a share of the weekday's blocks."""


@dataclass(frozen=True, eq=False)
class DateSets:
    """Some sets of each weekday's dates. A plain hospital has one, of all dates."""

    weights: NDArray[np.float64]
    """By day and set: what a price there counts for. A set that a day lacks has zero."""
    loads: NDArray[np.float64]
    """By doctor-day and set: the share of the set's dates on which it occurs."""


def choose_date_sets(
    hospital: Hospital, doctor_days: Sequence[DoctorDay], busiest_only: bool
) -> DateSets:
    """Group each weekday's dates into sets that are alike, or take just its busiest dates."""
    days, year = range(hospital.week.length), hospital.year
    if year is None:
        return DateSets(np.ones((len(days), 1)), np.ones((len(doctor_days), 1)))
    weights, loads = np.zeros((len(days), MOST_SETS)), np.zeros((len(doctor_days), MOST_SETS))
    for day in days:
        today = {index: row for index, row in enumerate(doctor_days) if row.day == day}
        rows, count = list(today.values()), len(weekday_dates(day, year))
        sets = _busiest(rows) if busiest_only else _alike(rows, count)
        for number, dates in enumerate(sets):
            weights[day, number] = 1 if busiest_only else dates.bit_count() / count
            shares = [(row.dates & dates).bit_count() / dates.bit_count() for row in rows]
            loads[list(today), number] = shares
    used = max(int(weights.any(axis=0).sum()), 1)
    return DateSets(weights[:, :used], loads[:, :used])


def _busiest(rows: Sequence[DoctorDay]) -> list[int]:
    """List the single dates, as masks, on which most doctors work at once."""

    def crowd(date: int) -> tuple[int, int]:
        at_once = Counter(b for row in rows if row.dates & date for b in blocks_of(row.blocks))
        return max(at_once.values()), at_once.total()

    dates = [group & -group for group in busiest_groups([row.dates for row in rows])]
    return sorted(dates, key=crowd, reverse=True)[:MOST_SETS]


def _alike(rows: Sequence[DoctorDay], count: int) -> list[int]:
    """Split the dates that have any row, each time by the row's dates that tell most apart."""
    blocks, used = Counter[int](), 0
    for row in rows:
        blocks[row.dates & (1 << count) - 1] += row.length
        used |= row.dates & (1 << count) - 1

    def explained(dates: int) -> float:
        present = sum(
            size * (row_dates & dates).bit_count() ** 2 for row_dates, size in blocks.items()
        )
        return present / dates.bit_count()

    sets = [used] if used else []
    least = LEAST_GAIN * sum(size * row_dates.bit_count() for row_dates, size in blocks.items())
    while len(sets) < MOST_SETS:
        splits = [
            (explained(part) + explained(dates & ~part) - explained(dates), dates, part)
            for dates in sets
            for part in sorted({row_dates & dates for row_dates in blocks} - {0, dates})
        ]
        gain, dates, part = max(splits, default=(0, EVERY_DATE, 0))
        if gain <= least:
            break
        sets = [other for other in sets if other != dates] + [part, dates & ~part]
    return sets
