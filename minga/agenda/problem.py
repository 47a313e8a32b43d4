"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's value."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from minga.agenda.date_sets import DateSets, choose_date_sets
from minga.agenda.doctor_days import DoctorDay, list_doctor_days
from minga.domain import EVERY_DATE, Box, Doctor, Hospital, Preassignment
from minga.params import Params
from minga.rules import DayKey, Ownership, Valuation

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


def layout_problem(
    hospital: Hospital, preassignment: Preassignment, params: Params
) -> AgendaProblem:
    """Build stage two for one layout [Definition 5.1]."""
    valuation = Valuation(hospital, params)
    ownership = Ownership(hospital, preassignment)

    def points(doctor: Doctor, box: Box) -> float:
        permitted = valuation.rules.permits(doctor, box, ownership)
        return valuation.points(doctor, box, ownership) if permitted else FORBIDDEN

    return _problem(
        valuation, params, lambda box: (box.corridor, ownership.owners[box.name]), points
    )


def ownerless_problem(hospital: Hospital, params: Params) -> AgendaProblem:
    """Build stage two under just the rules that hold in every layout."""
    valuation, ownership = Valuation(hospital, params), Ownership.fixed(hospital)

    def points(doctor: Doctor, box: Box) -> float:
        return 1.0 if valuation.rules.may_permit(doctor, box, ownership) else FORBIDDEN

    def place(box: Box) -> Hashable:
        return valuation.rules.avoided & ownership.in_corridor[box.corridor], box.fixed_owners

    return _problem(valuation, params, place, points)


def _problem(
    valuation: Valuation,
    params: Params,
    place: Callable[[Box], Hashable],
    points: Callable[[Doctor, Box], float],
) -> AgendaProblem:
    """Put boxes of one kind and one `place` in a class. One that has a pin is a class by itself."""
    hospital, rules = valuation.hospital, valuation.rules
    pinned = set(rules.pinned.values())
    grouped: dict[Hashable, list[int]] = {}
    for index, box in enumerate(hospital.boxes):
        key = box.name if box.name in pinned else (place(box), rules.box_kind(box))
        grouped.setdefault(key, []).append(index)
    classes = tuple(map(tuple, grouped.values()))
    examples = [hospital.boxes[boxes[0]] for boxes in classes]
    doctor_days = list_doctor_days(hospital)
    rates = doctor_day_rates(valuation, doctor_days, lambda d: [points(d, box) for box in examples])
    for index, doctor_day in enumerate(doctor_days):
        if name := rules.pinned.get((hospital.doctors[doctor_day.doctor].name, doctor_day.day)):
            rates[index, [box.name != name for box in examples]] = FORBIDDEN
    return AgendaProblem(
        hospital, params.rules.setup_blocks, doctor_days, classes, rates, frozenset(rules.pinned)
    )


def doctor_day_rates(
    valuation: Valuation, doctor_days: Sequence[DoctorDay], points: Callable[[Doctor], list[float]]
) -> Floats:
    """Weigh each doctor's points per class, which are asked for once for each kind of doctor."""
    rules = valuation.rules
    rows = {kind: np.array(points(d), dtype=float) for kind, d in rules.doctor_examples.items()}
    by_doctor = []
    for doctor in valuation.hospital.doctors:
        row = rows[rules.doctor_kind(doctor)].copy()
        row[row > FORBIDDEN] *= valuation.weight(doctor)
        by_doctor.append(row)
    shares = np.array([doctor_day.share for doctor_day in doctor_days], dtype=float)
    rates: Floats = np.array(by_doctor)[[d.doctor for d in doctor_days]] * shares[:, None]
    return rates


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
