"""Doctors' weeks: a morning peak, a few long days with a break, and a box for every shift."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from benchmarks.generate.draws import about
from minga.domain import Box, Specialty, Workday

OPENING = 16
SAMPLE_DAYS, SAMPLE_BLOCKS = 5, 20
# Counted in the sample, in half-hours from the opening.
MORNING_STARTS = {0: 114, 1: 74, 2: 85, 3: 40, 4: 38}
AFTERNOON_STARTS = {8: 23, 9: 11, 10: 27, 11: 19, 12: 18, 13: 16}
EARLIEST_END = 7
WORKDAYS = {11: {2: 14, 3: 12}, 22: {2: 5, 3: 27, 4: 44, 5: 22}, 33: {4: 2, 5: 4}}
REDRAWS = 30


@dataclass(frozen=True)
class Calendar:
    """The generated week's days and blocks, and the factor on the doctors' hours."""

    days: int
    blocks_per_day: int
    load: float


class Bookings:
    """Books a box for each shift, setup included, to prove that the shifts fit.

    It is thrown away afterwards. Boxes are taken at random, so the bookings say nothing about the
    best plan.
    """

    def __init__(self, rng: Random, boxes: Sequence[Box], specialties: Sequence[Specialty]) -> None:
        self._rng = rng
        self._held: dict[tuple[str, int], set[int]] = defaultdict(set)
        self._open_to = {s.name: [b.name for b in boxes if _open(b, s)] for s in specialties}

    def book(self, specialty: str, workday: Workday) -> bool:
        """Book a free box for a workday, and tell whether there was one."""
        holds = {block + setup for block in workday.blocks for setup in (0, 1)}
        boxes = [self._held[box, workday.day] for box in self._open_to[specialty]]
        free = [held for held in boxes if held.isdisjoint(holds)]
        if free:
            # A box already in use comes first, which leaves whole days for long shifts.
            self._rng.choice([held for held in free if held] or free).update(holds)
        return bool(free)


def _open(box: Box, specialty: Specialty) -> bool:
    if specialty.needs_equipment:
        return specialty.name in box.equipped_for
    return not box.equipped_for and (not box.only_for or specialty.name in box.only_for)


def draw_week(
    rng: Random, calendar: Calendar, bookings: Bookings, specialty: str, contract: int
) -> Iterator[Workday]:
    """Draw and book a doctor's workdays, one at a time. A day that is full gives way to another."""
    usual = _pick(rng, WORKDAYS[contract])
    wanted = about(rng, usual * calendar.load * calendar.days / SAMPLE_DAYS)
    wanted = min(max(wanted, 1), calendar.days)
    # Three quarters of a contract are spent with patients. What more days cannot add, hours do.
    length = 2 * contract * rng.uniform(0.6, 0.87) / usual
    length *= max(1, usual * calendar.load / SAMPLE_DAYS)
    days = list(range(calendar.days))
    for _ in range(wanted):
        for workday in _candidate_days(rng, calendar, days, length):
            if bookings.book(specialty, workday):
                days.remove(workday.day)
                yield workday
                break


def _candidate_days(
    rng: Random, calendar: Calendar, days: Sequence[int], length: float
) -> Iterator[Workday]:
    """Yield workdays of about this length, and as a last resort any single block."""
    scale = calendar.blocks_per_day / SAMPLE_BLOCKS
    for _ in range(REDRAWS):
        blocks: set[int] = set()
        for start, end in _shifts(rng, about(rng, length * rng.uniform(0.7, 1.3))):
            first = int(start * scale)
            blocks.update(range(first, max(first + 1, round(end * scale))))
        yield Workday(rng.choice(days), tuple(OPENING + block for block in sorted(blocks)))
    for block in range(calendar.blocks_per_day):
        yield from (Workday(day, (OPENING + block,)) for day in days)


def _shifts(rng: Random, length: int) -> list[tuple[int, int]]:
    """Draw the shifts of one day, on the sample's day of twenty blocks."""
    length = max(length, 4)
    if length <= 9 and rng.random() < 0.34:
        start = _pick(rng, AFTERNOON_STARTS)
        return [(start, min(start + length, SAMPLE_BLOCKS))]
    start = _pick(rng, MORNING_STARTS)
    end = min(max(start + length, EARLIEST_END), SAMPLE_BLOCKS)
    if end >= 14 and rng.random() < 0.5:
        leaves, pause = rng.choice((9, 10, 10, 11)), rng.choice((1, 2, 2, 3, 3, 3))
        return [(start, leaves), (leaves + pause, min(end + pause, SAMPLE_BLOCKS))]
    return [(start, end)]


def _pick(rng: Random, frequencies: dict[int, int]) -> int:
    return rng.choices(list(frequencies), list(frequencies.values()))[0]
