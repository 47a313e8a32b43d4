"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's value."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from minga.domain import Box, Doctor, Hospital, Preassignment, mask_of
from minga.params import Params
from minga.rules import DayKey, Ownership, Valuation

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FORBIDDEN = -np.inf
STRANDED_PENALTY = 4


@dataclass(frozen=True)
class DoctorDay:
    """One doctor's day, with its blocks as bits."""

    doctor: int
    day: int
    blocks: int
    flexible: int
    """The blocks that may be procedures."""
    most_procedures: int

    @property
    def length(self) -> int:
        """The number of blocks in which the doctor is available."""
        return self.blocks.bit_count()

    def allows(self, consultations: int) -> bool:
        """Tell whether the rest of the day may be procedures, if these are the consultations."""
        rest = self.blocks & ~consultations
        return not rest & ~self.flexible and rest.bit_count() <= self.most_procedures


@dataclass(frozen=True, eq=False)
class AgendaProblem:
    """The data of stage two, in which doctors and boxes go by their position in the hospital."""

    hospital: Hospital
    setup: int
    doctor_days: tuple[DoctorDay, ...]
    classes: tuple[tuple[int, ...], ...]
    rates: Floats
    """By doctor-day and class: the value of one consultation block, or FORBIDDEN."""
    pinned: frozenset[DayKey] = frozenset()
    """The doctors' names and days on which a pin leaves them one box."""

    @property
    def stranded_rate(self) -> float:
        """The relaxation's penalty for a block without a box. It is finite, so prices are too."""
        return -STRANDED_PENALTY * self.top_rate

    @cached_property
    def week_of(self) -> list[list[int]]:
        """Each doctor's doctor-days."""
        weeks: list[list[int]] = [[] for _ in self.hospital.doctors]
        for index, doctor_day in enumerate(self.doctor_days):
            weeks[doctor_day.doctor].append(index)
        return weeks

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

    def procedures(self, doctor: int) -> int:
        """Return a doctor's number of procedure blocks in the week."""
        return self.hospital.doctors[doctor].procedure_blocks

    def rate(self, doctor_day: int, box: int) -> float:
        """Return the value of one of a doctor-day's blocks in a box, or FORBIDDEN."""
        return float(self.rates[doctor_day, self.class_of[box]])

    def without_values(self) -> "AgendaProblem":
        """Return the same problem with every permitted block worth zero."""
        return replace(self, rates=np.where(self.rates > FORBIDDEN, 0.0, FORBIDDEN))


def list_doctor_days(hospital: Hospital) -> tuple[DoctorDay, ...]:
    """List every doctor's workdays as doctor-days, in the hospital's order."""
    doctor_days = []
    for index, doctor in enumerate(hospital.doctors):
        for workday in doctor.workdays:
            blocks = mask_of(workday.blocks)
            flexible = blocks & ~mask_of(workday.no_procedures) if doctor.procedure_blocks else 0
            most = min(doctor.procedure_blocks, flexible.bit_count())
            doctor_days.append(DoctorDay(index, workday.day, blocks, flexible, most))
    return tuple(doctor_days)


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
    return np.array(by_doctor)[[doctor_day.doctor for doctor_day in doctor_days]]


def as_rows(masks: Iterable[int], width: int) -> NDArray[np.uint8]:
    """Unpack masks into a matrix, with one row of zeros and ones for each."""
    size = width // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")[:, :width]
