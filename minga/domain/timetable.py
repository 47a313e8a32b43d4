"""One doctor's rows taken together: which of them overlap, and which must share a box."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from minga.domain.hospital import Workday
from minga.domain.recurrence import EVERY_WEEK, Recurrence


def merge_workdays(rows: Iterable[Workday], year: int) -> tuple[Workday, ...]:
    """Turn one doctor's rows into their workdays, sorted by day and recurrence.

    Rows with no date in the year are left out. Where rows overlap on a date, the blocks stay with
    the weekly or else the more frequent one, and the other keeps them on its other dates.
    """
    simple = (replace(r, recurrence=r.recurrence.simplified(r.day, year)) for r in rows)
    ranked = sorted(
        (row for row in _united(simple) if row.recurrence.mask(row.day, year)),
        key=lambda row: (not row.recurrence.is_weekly, -row.recurrence.share(row.day, year)),
    )
    taken: dict[tuple[int, int], int] = {}
    parts = []
    for row in ranked:
        dates = row.recurrence.mask(row.day, year)
        by_dates: dict[int, set[int]] = {}
        for block in row.blocks:
            before = taken.get((row.day, block), 0)
            by_dates.setdefault(dates & ~before, set()).add(block)
            taken[row.day, block] = before | dates
        for left, blocks in by_dates.items():
            part = row.without(set(row.blocks) - blocks)
            kept = [row.recurrence] if left == dates else row.recurrence.only(left, row.day, year)
            parts += [replace(part, recurrence=recurrence) for recurrence in kept]
    return _united(parts)


def box_groups(workdays: Sequence[Workday], year: int | None) -> list[int]:
    """Give each of a doctor's workdays the position of the first that it must share a box with.

    Workdays share a box if they meet on some date, directly or through others.
    """
    first = list(range(len(workdays)))
    if all(workday.recurrence == EVERY_WEEK for workday in workdays):
        return first
    masks = [workday.recurrence.mask(workday.day, year) for workday in workdays]
    for later, workday in enumerate(workdays):
        met = {
            first[earlier]
            for earlier in range(later + 1)
            if workdays[earlier].day == workday.day and masks[earlier] & masks[later]
        }
        first = [min(met) if group in met else group for group in first]
    return first


def _united(rows: Iterable[Workday]) -> tuple[Workday, ...]:
    """Unite the rows of one day and recurrence. A block is closed to procedures if any says so."""
    alike: dict[tuple[int, Recurrence], list[Workday]] = {}
    for row in rows:
        alike.setdefault((row.day, row.recurrence), []).append(row)
    return tuple(
        Workday(
            day,
            tuple(sorted({block for row in same for block in row.blocks})),
            tuple(sorted({block for row in same for block in row.no_procedures})),
            recurrence,
        )
        for (day, recurrence), same in sorted(alike.items())
    )
