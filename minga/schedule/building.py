"""Builds stage two's data from a hospital and its owners."""

from collections.abc import Callable, Hashable, Sequence

from minga.domain import Box, Hospital, Preassignment
from minga.params import Params
from minga.rules import Ownership, Valuation
from minga.schedule.doctor_days import DoctorDay, list_doctor_days
from minga.schedule.problem import AgendaProblem
from minga.schedule.rates import Rates


def layout_problem(
    hospital: Hospital,
    layout: Preassignment,
    params: Params,
    doctor_days: Sequence[DoctorDay] | None = None,
) -> AgendaProblem:
    """Build stage two for one layout [Definition 5.1], for the hospital's doctor-days or others."""
    valuation, ownership = Valuation(hospital, params), Ownership(hospital, layout)
    tasks = list_doctor_days(hospital) if doctor_days is None else tuple(doctor_days)
    classes = _box_classes(valuation, lambda box: (box.corridor, ownership.owners[box.name]))
    examples = [hospital.boxes[boxes[0]] for boxes in classes]
    rates = Rates(valuation, tasks).in_layout(examples, ownership)
    return AgendaProblem(valuation, tasks, classes, rates, layout)


def ownerless_problem(hospital: Hospital, params: Params) -> AgendaProblem:
    """Build stage two under just the rules that hold in every layout."""
    valuation, ownership = Valuation(hospital, params), Ownership.fixed(hospital)

    def place(box: Box) -> Hashable:
        return valuation.rules.avoided & ownership.in_corridor[box.corridor], box.fixed_owners

    tasks, classes = list_doctor_days(hospital), _box_classes(valuation, place)
    examples = [hospital.boxes[boxes[0]] for boxes in classes]
    rates = Rates(valuation, tasks).in_any_layout(examples, ownership)
    return AgendaProblem(valuation, tasks, classes, rates)


def _box_classes(
    valuation: Valuation, place: Callable[[Box], Hashable]
) -> tuple[tuple[int, ...], ...]:
    """Put boxes of one kind and one `place` in a class. One that has a pin is a class by itself."""
    rules = valuation.rules
    pinned = set(rules.pinned.values())
    grouped: dict[Hashable, list[int]] = {}
    for index, box in enumerate(valuation.hospital.boxes):
        key = box.name if box.name in pinned else (place(box), rules.box_kind(box))
        grouped.setdefault(key, []).append(index)
    return tuple(map(tuple, grouped.values()))
