"""The repeating week, cut into blocks. Days count from Monday, and blocks from midnight."""

from collections.abc import Iterable
from dataclasses import dataclass

from minga.domain.recurrence import EVERY_WEEK, Recurrence
from minga.translation import day_name, phrase

DAYS = (
    phrase("Mon"),
    phrase("Tue"),
    phrase("Wed"),
    phrase("Thu"),
    phrase("Fri"),
    phrase("Sat"),
    phrase("Sun"),
)


@dataclass(frozen=True)
class Week:
    """The days and hours in use: blocks `start` up to, but not including, `end`."""

    days: tuple[int, ...] = (0, 1, 2, 3, 4)
    start: int = 16
    end: int = 36
    block_minutes: int = 30

    @property
    def length(self) -> int:
        """The number of days after which the plan repeats, in use or not. Arrays by day have it."""
        return len(DAYS)

    def clock(self, block: int) -> str:
        """Write the time at which a block begins, as HH:MM. The end of the day is 24:00."""
        return clock(block * self.block_minutes)

    def hours(self, blocks: float) -> float:
        """Convert a number of blocks to hours."""
        return blocks * self.block_minutes / 60

    def describe(self, day: int, blocks: Iterable[int], recurrence: Recurrence = EVERY_WEEK) -> str:
        """Write a day and some of its blocks, as in "Tuesday 09:00–11:00 (odd weeks)"."""
        return day_name(day) + " " + self.times(blocks) + recurrence.in_brackets()

    def times(self, blocks: Iterable[int]) -> str:
        """Write some blocks as times of day, as in "09:00–11:00, 14:00–15:00"."""
        return ", ".join(f"{self.clock(a)}–{self.clock(b)}" for a, b in runs(blocks))


def clock(minutes: int) -> str:
    """Write minutes from midnight as HH:MM. The end of the day is 24:00."""
    return "{:02}:{:02}".format(*divmod(minutes, 60))


def covering(start: int, end: int, block_length: int) -> range:
    """List the blocks that a span of time touches. All three are in minutes, or all in seconds."""
    return range(start // block_length, -(-end // block_length))


def runs(blocks: Iterable[int]) -> list[tuple[int, int]]:
    """List the unbroken runs among some blocks, each as (first, one past the last)."""
    found: list[tuple[int, int]] = []
    for block in sorted(set(blocks)):
        if found and found[-1][1] == block:
            found[-1] = (found[-1][0], block + 1)
        else:
            found.append((block, block + 1))
    return found
