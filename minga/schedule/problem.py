"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's value."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from minga.domain import EVERY_DATE, Doctor, Hospital, Preassignment
from minga.params import Params
from minga.rules import Ownership, Valuation
from minga.schedule.arrays import FORBIDDEN, Floats, Ints
from minga.schedule.date_sets import DateSets, choose_date_sets
from minga.schedule.doctor_days import DoctorDay

STRANDED_PENALTY = 4
TIE_ORDERS = 61


@dataclass(frozen=True, eq=False)
class AgendaProblem:
    """The data of stage two, in which doctors and boxes go by their position in the hospital."""

    valuation: Valuation
    """The hospital with its settings, its values and its rules."""
    doctor_days: tuple[DoctorDay, ...]
    classes: tuple[tuple[int, ...], ...]
    rates: Floats
    """By doctor-day and class: the value of one consultation block by its share, or FORBIDDEN."""
    layout: Preassignment | None = None
    """The owners that the rates follow. None where they stand for any layout."""
    busiest_only: bool = False
    """Whether the relaxation prices just each weekday's busiest dates."""

    @cached_property
    def setup(self) -> int:
        """The blocks for which a box stays free between two doctors."""
        return self.params.rules.setup_blocks

    @cached_property
    def hospital(self) -> Hospital:
        """The hospital whose doctors and boxes are numbered."""
        return self.valuation.hospital

    @cached_property
    def params(self) -> Params:
        """The settings."""
        return self.valuation.params

    @cached_property
    def ownership(self) -> Ownership:
        """A copy of the layout's owners. With no layout, it has those that every plan has."""
        if self.layout is None:
            return Ownership.fixed(self.hospital)
        return Ownership(self.hospital, Preassignment(dict(self.layout.owners)))

    @cached_property
    def box_numbers(self) -> dict[str, int]:
        """Each box's number, by its name."""
        return {box.name: number for number, box in enumerate(self.hospital.boxes)}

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
    def above_any_value(self) -> float:
        """More than any agenda is worth. At this cost for a block without a box, seating wins."""
        return 1 + self.top_rate * self.blocks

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

    def doctor_of(self, doctor_day: int) -> Doctor:
        """Return a doctor-day's doctor."""
        return self.hospital.doctors[self.doctor_days[doctor_day].doctor]

    def only(self, doctor_days: Sequence[int]) -> "AgendaProblem":
        """Return the problem of just some doctor-days, none of which is tied or has procedures."""
        rows = tuple(self.doctor_days[index] for index in doctor_days)
        return replace(self, doctor_days=rows, rates=self.rates[list(doctor_days)])

    def box_by_box(self) -> "AgendaProblem":
        """Return the same problem with a class for each box, whose rates can then change alone."""
        boxes = range(len(self.hospital.boxes))
        rates = self.rates[:, [self.class_of[box] for box in boxes]]
        return replace(self, classes=tuple((box,) for box in boxes), rates=rates)

    def without_values(self) -> "AgendaProblem":
        """Return the same problem with every permitted block worth zero, to prove it impossible."""
        rates = np.where(self.rates > FORBIDDEN, 0.0, FORBIDDEN)
        return replace(self, rates=rates, busiest_only=True)
