"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from minga.domain import EVERY_DATE, Hospital
from minga.rules import DayKey
from minga.schedule.date_sets import DateSets, choose_date_sets
from minga.schedule.doctor_days import DoctorDay

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FORBIDDEN = -np.inf
STRANDED_PENALTY = 4
TIE_ORDERS = 61


@dataclass(frozen=True, eq=False)
class AgendaProblem:
    """The data of stage two, in which doctors and boxes go by their position in the hospital."""

    hospital: Hospital
    setup: int
    doctor_days: tuple[DoctorDay, ...]
    classes: tuple[tuple[int, ...], ...]
    rates: Floats
    """By doctor-day and class: the value of one consultation block by its share, or FORBIDDEN."""
    pinned: frozenset[DayKey] = frozenset()
    """The doctors' names and days on which a pin leaves them one box."""
    busiest_only: bool = False
    """Whether the relaxation prices just each weekday's busiest dates."""

    @property
    def stranded_rate(self) -> float:
        """The relaxation's penalty for a block without a box. It is finite, so prices are too."""
        return -STRANDED_PENALTY * self.price_scale

    @cached_property
    def week_of(self) -> list[list[int]]:
        """Each doctor's doctor-days."""
        weeks: list[list[int]] = [[] for _ in self.hospital.doctors]
        for index, doctor_day in enumerate(self.doctor_days):
            weeks[doctor_day.doctor].append(index)
        return weeks

    @cached_property
    def periods(self) -> list[list[int]]:
        """Each period's doctor-days. In a plain hospital, each doctor has one period."""
        periods: list[list[int]] = [
            [] for _ in range(max((d.period + 1 for d in self.doctor_days), default=0))
        ]
        for index, doctor_day in enumerate(self.doctor_days):
            periods[doctor_day.period].append(index)
        return periods

    @cached_property
    def is_dated(self) -> bool:
        """Whether some doctor-day does not occur in every week."""
        return any(doctor_day.dates != EVERY_DATE for doctor_day in self.doctor_days)

    @cached_property
    def date_sets(self) -> DateSets:
        """The sets of dates for which the relaxation prices the boxes."""
        return choose_date_sets(self.hospital, self.doctor_days, self.busiest_only)

    @cached_property
    def on_day(self) -> list[list[int]]:
        """Each day's doctor-days."""
        return [
            [i for i, doctor_day in enumerate(self.doctor_days) if doctor_day.day == day]
            for day in range(self.hospital.week.length)
        ]

    @cached_property
    def class_of(self) -> dict[int, int]:
        """Each box's class."""
        return {box: index for index, boxes in enumerate(self.classes) for box in boxes}

    @cached_property
    def width(self) -> int:
        """The length of arrays by block: one past the last block that any hold reaches."""
        return max((d.blocks.bit_length() for d in self.doctor_days), default=0) + self.setup

    @cached_property
    def blocks(self) -> int:
        """The number of available blocks, over all doctor-days."""
        return sum(doctor_day.length for doctor_day in self.doctor_days)

    @cached_property
    def top_rate(self) -> float:
        """The highest value of one block, which is the scale of all values. It is never zero."""
        return float(self.rates.max(initial=0)) or 1.0

    @cached_property
    def price_scale(self) -> float:
        """The highest value of a block on all of a weekday's dates, as prices are reckoned."""
        shares = [doctor_day.share for doctor_day in self.doctor_days]
        return float((self.rates.max(axis=1, initial=0) / shares).max(initial=0)) or 1.0

    @cached_property
    def ranked_classes(self) -> Ints:
        """By doctor-day: the classes by falling rate. One past the last class stands for no box.

        That one comes between the permitted and the forbidden. Ties fall differently for each
        doctor-day, or all would crowd into the same class.
        """
        keys = np.hstack([self.rates, np.full((len(self.rates), 1), self.stranded_rate)])
        random, ranked = np.random.default_rng(0), np.empty(keys.shape, dtype=np.int64)
        for turn in range(TIE_ORDERS):
            order = random.permutation(keys.shape[1])
            rows = -keys[turn::TIE_ORDERS, order]
            ranked[turn::TIE_ORDERS] = order[np.argsort(rows, axis=1, kind="stable")]
        return ranked

    def procedures(self, period: int) -> int:
        """Return a period's number of procedure blocks in the week."""
        members = self.periods[period]
        return self.doctor_days[members[0]].period_procedures if members else 0

    def with_tied(self, doctor_days: Iterable[int]) -> list[int]:
        """List some doctor-days, each followed by those that must have its box."""
        groups = ((index, *self.doctor_days[index].tied) for index in doctor_days)
        return list(dict.fromkeys(index for group in groups for index in group))

    def rate(self, doctor_day: int, box: int) -> float:
        """Return the value of one of a doctor-day's blocks in a box, or FORBIDDEN."""
        return float(self.rates[doctor_day, self.class_of[box]])

    def without_values(self) -> "AgendaProblem":
        """Return the same problem with every permitted block worth zero, to prove it impossible."""
        rates = np.where(self.rates > FORBIDDEN, 0.0, FORBIDDEN)
        return replace(self, rates=rates, busiest_only=True)


def as_rows(masks: Iterable[int], width: int) -> NDArray[np.uint8]:
    """Unpack masks into a matrix, with one row of zeros and ones for each."""
    size = width // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")[:, :width]


def padded(lists: Sequence[Sequence[int]]) -> Ints:
    """Make a matrix with a row for each list, filled up with -1."""
    width = max(map(len, lists), default=0)
    rows = [[*items, *[-1] * (width - len(items))] for items in lists]
    return np.array(rows, dtype=np.int64).reshape(len(lists), width)
