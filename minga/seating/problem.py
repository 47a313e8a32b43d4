"""Stage two's data: doctor-days, classes of interchangeable boxes, and each pairing's worth."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from minga.hospital import Box, Doctor, Hospital
from minga.params import Params
from minga.results import Preassignment
from minga.seating.blocks import mask_of
from minga.valuation import Ownership, Valuation, profile

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
FORBIDDEN = -np.inf
NOWHERE_PENALTY = 4


@dataclass(frozen=True)
class Duty:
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
class Problem:
    """Doctors and boxes go by their position in the hospital."""

    hospital: Hospital
    setup: int
    duties: tuple[Duty, ...]
    classes: tuple[tuple[int, ...], ...]
    rates: Floats
    """By duty and class: the value of one consultation block, or FORBIDDEN."""

    @property
    def nowhere_rate(self) -> float:
        """What the relaxation gives a block without a box. A finite penalty keeps prices finite."""
        return -NOWHERE_PENALTY * self.top_rate

    @cached_property
    def duties_of(self) -> list[list[int]]:
        """Each doctor's duties."""
        weeks: list[list[int]] = [[] for _ in self.hospital.doctors]
        for index, duty in enumerate(self.duties):
            weeks[duty.doctor].append(index)
        return weeks

    @cached_property
    def duties_on(self) -> list[list[int]]:
        """Each day's duties."""
        return [[i for i, duty in enumerate(self.duties) if duty.day == day] for day in range(7)]

    @cached_property
    def class_of(self) -> dict[int, int]:
        return {box: index for index, boxes in enumerate(self.classes) for box in boxes}

    @cached_property
    def width(self) -> int:
        """No hold reaches this block."""
        return max((duty.blocks.bit_length() for duty in self.duties), default=0) + self.setup

    @cached_property
    def blocks(self) -> int:
        return sum(duty.length for duty in self.duties)

    @cached_property
    def top_rate(self) -> float:
        """The scale of all values. It is never zero."""
        return float(self.rates.max(initial=0)) or 1.0

    def procedures(self, doctor: int) -> int:
        return self.hospital.doctors[doctor].procedure_blocks

    def rate(self, duty: int, box: int) -> float:
        return float(self.rates[duty, self.class_of[box]])

    def without_values(self) -> "Problem":
        """The same rules, where only being seated counts."""
        return replace(self, rates=np.where(self.rates > FORBIDDEN, 0.0, FORBIDDEN))


def list_duties(hospital: Hospital) -> tuple[Duty, ...]:
    duties = []
    for index, doctor in enumerate(hospital.doctors):
        for workday in doctor.workdays:
            blocks = mask_of(workday.blocks)
            flexible = blocks & ~mask_of(workday.no_procedures) if doctor.procedure_blocks else 0
            most = min(doctor.procedure_blocks, flexible.bit_count())
            duties.append(Duty(index, workday.day, blocks, flexible, most))
    return tuple(duties)


def layout_problem(hospital: Hospital, preassignment: Preassignment, params: Params) -> Problem:
    """Stage two for one pre-assignment [Definition 5.1]."""
    valuation = Valuation(hospital, params)
    ownership = Ownership(hospital, preassignment)

    def points(doctor: Doctor, box: Box) -> float:
        permitted = valuation.permits(doctor, box, ownership)
        return valuation.points(doctor, box, ownership) if permitted else FORBIDDEN

    return _problem(
        hospital, params, lambda box: (box.corridor, ownership.owners[box.name]), points
    )


def ownerless_problem(hospital: Hospital, params: Params) -> Problem:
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
) -> Problem:
    pinned = {pin.box for pin in hospital.pins}
    grouped: dict[Hashable, list[int]] = {}
    for index, box in enumerate(hospital.boxes):
        key = box.name if box.name in pinned else (kind(box), box.equipped_for, box.only_for)
        grouped.setdefault(key, []).append(index)
    classes = tuple(map(tuple, grouped.values()))
    examples = [hospital.boxes[boxes[0]] for boxes in classes]
    duties = list_duties(hospital)
    rates = duty_rates(hospital, params, duties, lambda d: [points(d, box) for box in examples])
    _pin(hospital, duties, [box.name for box in examples], rates)
    return Problem(hospital, params.rules.setup_blocks, duties, classes, rates)


def duty_rates(
    hospital: Hospital,
    params: Params,
    duties: Sequence[Duty],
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
    return np.array(by_doctor)[[duty.doctor for duty in duties]]


def _pin(hospital: Hospital, duties: Sequence[Duty], boxes: list[str], rates: Floats) -> None:
    pins = {(pin.doctor, pin.day): pin.box for pin in hospital.pins}
    for index, duty in enumerate(duties):
        if box := pins.get((hospital.doctors[duty.doctor].name, duty.day)):
            rates[index, [name != box for name in boxes]] = FORBIDDEN
