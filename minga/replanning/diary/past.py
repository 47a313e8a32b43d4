"""Keeps the dates before the effective one as the previous plan had them."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import TypeVar

from minga.domain import ClosedBox, Diary, DiaryEntry

Dated = TypeVar("Dated", DiaryEntry, ClosedBox)


def with_past(diary: Diary, earlier: Diary) -> Diary:
    """Complete a diary that begins on its effective date with an earlier one of the same year."""
    effective = diary.effective or date.min
    past = [~diary.in_force(day) for day in range(7)]

    def before(items: Iterable[Dated]) -> list[Dated]:
        return [replace(item, dates=item.dates & past[item.day]) for item in items]

    buildings = [building for building in earlier.buildings if building.first_date < effective]
    for building in diary.buildings:
        if not buildings or replace(buildings[-1], first_date=building.first_date) != building:
            buildings.append(building)
    return replace(
        diary,
        entries=united([*before(earlier.entries), *diary.entries]),
        absent=united([*before(earlier.absent), *diary.absent]),
        closed=united([*before(earlier.closed), *diary.closed]),
        holidays=(*(when for when in earlier.holidays if when < effective), *diary.holidays),
        buildings=tuple(buildings),
    )


def united(items: Iterable[Dated]) -> tuple[Dated, ...]:
    """Unite the items that differ only in their dates, drop those with none, and sort the rest."""
    dates: dict[Dated, int] = {}
    for item in items:
        if item.dates:
            key = replace(item, dates=0)
            dates[key] = dates.get(key, 0) | item.dates
    return tuple(sorted((replace(key, dates=mask) for key, mask in dates.items()), key=_order))


def _order(item: DiaryEntry | ClosedBox) -> tuple[str, int, int, int, int]:
    name = item.doctor if isinstance(item, DiaryEntry) else item.box
    return name, item.day, item.start, item.end, item.dates
