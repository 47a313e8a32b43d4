"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's worth."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from minga.domain import Box, Doctor, Hospital, Preassignment, mask_of
from minga.params import Params
from minga.rules import Ownership, Valuation, profile

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FORBIDDEN = -np.inf
NOWHERE_PENALTY = 4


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
        return self.blocks.bit_count()

    def allows(self, consultations: int) -> bool:
        """Whether the rest of the day may be procedures."""
        rest = self.blocks & ~consultations
        return not rest & ~self.flexible and rest.bit_count() <= self.most_procedures


@dataclass(frozen=True, eq=False)
class AgendaProblem:
    """Doctors and boxes go by their position in the hospital."""

    hospital: Hospital
    setup: int
    doctor_days: tuple[DoctorDay, ...]
    classes: tuple[tuple[int, ...], ...]
    rates: Floats
    """By doctor-day and class: the value of one consultation block, or FORBIDDEN."""

    @property
    def nowhere_rate(self) -> float:
        """What the relaxation gives a block without a box. A finite penalty keeps prices finite."""
        return -NOWHERE_PENALTY * self.top_rate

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
            for day in range(7)
        ]

    @cached_property
    def class_of(self) -> dict[int, int]:
        return {box: index for index, boxes in enumerate(self.classes) for box in boxes}

    @cached_property
    def width(self) -> int:
        """No hold reaches this block."""
        return (
            max((doctor_day.blocks.bit_length() for doctor_day in self.doctor_days), default=0)
            + self.setup
        )

    @cached_property
    def blocks(self) -> int:
        return sum(doctor_day.length for doctor_day in self.doctor_days)

    @cached_property
    def top_rate(self) -> float:
        """The scale of all values. It is never zero."""
        return float(self.rates.max(initial=0)) or 1.0

    def procedures(self, doctor: int) -> int:
        return self.hospital.doctors[doctor].procedure_blocks

    def rate(self, doctor_day: int, box: int) -> float:
        return float(self.rates[doctor_day, self.class_of[box]])

    def without_values(self) -> "AgendaProblem":
        """The same rules, where only being seated counts."""
        return replace(self, rates=np.where(self.rates > FORBIDDEN, 0.0, FORBIDDEN))


def list_doctor_days(hospital: Hospital) -> tuple[DoctorDay, ...]:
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
    """Stage two for one pre-assignment [Definition 5.1]."""
    valuation = Valuation(hospital, params)
    ownership = Ownership(hospital, preassignment)

    def points(doctor: Doctor, box: Box) -> float:
        permitted = valuation.permits(doctor, box, ownership)
        return valuation.points(doctor, box, ownership) if permitted else FORBIDDEN

    return _problem(
        hospital, params, lambda box: (box.corridor, ownership.owners[box.name]), points
    )


def ownerless_problem(hospital: Hospital, params: Params) -> AgendaProblem:
    """Stage two under just the rules that hold in every layout."""
    valuation = Valuation(hospital, params)
    fixed = Preassignment({box.name: box.fixed_owners for box in hospital.boxes})
    ownership = Ownership(hospital, fixed)

    def points(doctor: Doctor, box: Box) -> float:
        return 1.0 if valuation.may_permit(doctor, box, ownership) else FORBIDDEN

    def kind(box: Box) -> Hashable:
        avoided = (name for name in ownership.in_corridor[box.corridor] if valuation.avoids[name])
        return frozenset(avoided), box.fixed_owners

    return _problem(hospital, params, kind, points)


def _problem(
    hospital: Hospital,
    params: Params,
    kind: Callable[[Box], Hashable],
    points: Callable[[Doctor, Box], float],
) -> AgendaProblem:
    pinned = {pin.box for pin in hospital.pins}
    grouped: dict[Hashable, list[int]] = {}
    for index, box in enumerate(hospital.boxes):
        key = box.name if box.name in pinned else (kind(box), box.equipped_for, box.only_for)
        grouped.setdefault(key, []).append(index)
    classes = tuple(map(tuple, grouped.values()))
    examples = [hospital.boxes[boxes[0]] for boxes in classes]
    doctor_days = list_doctor_days(hospital)
    rates = doctor_day_rates(
        hospital, params, doctor_days, lambda d: [points(d, box) for box in examples]
    )
    _pin(hospital, doctor_days, [box.name for box in examples], rates)
    return AgendaProblem(hospital, params.rules.setup_blocks, doctor_days, classes, rates)


def doctor_day_rates(
    hospital: Hospital,
    params: Params,
    doctor_days: Sequence[DoctorDay],
    points: Callable[[Doctor], list[float]],
) -> Floats:
    """Weigh each doctor's points per class, which are asked for once for each profile."""
    valuation = Valuation(hospital, params)
    examples = {profile(doctor): doctor for doctor in hospital.doctors}
    rows = {key: np.array(points(doctor), dtype=float) for key, doctor in examples.items()}
    by_doctor = []
    for doctor in hospital.doctors:
        row = rows[profile(doctor)].copy()
        row[row > FORBIDDEN] *= valuation.weight(doctor)
        by_doctor.append(row)
    return np.array(by_doctor)[[doctor_day.doctor for doctor_day in doctor_days]]


def _pin(
    hospital: Hospital, doctor_days: Sequence[DoctorDay], boxes: list[str], rates: Floats
) -> None:
    pins = {(pin.doctor, pin.day): pin.box for pin in hospital.pins}
    for index, doctor_day in enumerate(doctor_days):
        if box := pins.get((hospital.doctors[doctor_day.doctor].name, doctor_day.day)):
            rates[index, [name != box for name in boxes]] = FORBIDDEN


def as_rows(masks: Iterable[int], width: int) -> NDArray[np.uint8]:
    """One row of zeros and ones for each mask."""
    size = width // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")[:, :width]
