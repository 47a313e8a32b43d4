"""Builds stage two's data from a hospital and its owners."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from minga.domain import Box, Hospital, Preassignment
from minga.params import Params
from minga.rules import Ownership, Valuation
from minga.schedule.doctor_days import DoctorDay, list_doctor_days
from minga.schedule.problem import FORBIDDEN, AgendaProblem, Floats
from minga.schedule.rule_tables import RuleTables


def layout_problem(
    hospital: Hospital, preassignment: Preassignment, params: Params
) -> AgendaProblem:
    """Build stage two for one layout [Definition 5.1]."""
    valuation, ownership = Valuation(hospital, params), Ownership(hospital, preassignment)
    tables = RuleTables(valuation)

    def points(boxes: list[Box]) -> Floats:
        permitted = tables.permits(boxes, ownership)
        return np.where(permitted, tables.points(boxes, ownership), FORBIDDEN)

    return _problem(
        valuation, params, lambda box: (box.corridor, ownership.owners[box.name]), points
    )


def ownerless_problem(hospital: Hospital, params: Params) -> AgendaProblem:
    """Build stage two under just the rules that hold in every layout."""
    valuation, ownership = Valuation(hospital, params), Ownership.fixed(hospital)

    def points(boxes: list[Box]) -> Floats:
        return np.where(RuleTables(valuation).may_permit(boxes, ownership), 1.0, FORBIDDEN)

    def place(box: Box) -> Hashable:
        return valuation.rules.avoided & ownership.in_corridor[box.corridor], box.fixed_owners

    return _problem(valuation, params, place, points)


def _problem(
    valuation: Valuation,
    params: Params,
    place: Callable[[Box], Hashable],
    points: Callable[[list[Box]], Floats],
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
    rates = doctor_day_rates(valuation, doctor_days, points(examples))
    names = np.array([box.name for box in examples], dtype=object)
    for index, doctor_day in enumerate(doctor_days):
        if name := rules.pinned.get((hospital.doctors[doctor_day.doctor].name, doctor_day.day)):
            rates[index, names != name] = FORBIDDEN
    return AgendaProblem(
        hospital, params.rules.setup_blocks, doctor_days, classes, rates, frozenset(rules.pinned)
    )


def doctor_day_rates(
    valuation: Valuation, doctor_days: Sequence[DoctorDay], points: Floats | None = None
) -> Floats:
    """Weigh points by each doctor-day's doctor and share.

    `points` has a row for each kind of doctor, as in `RuleTables`. By default it is one point each.
    """
    rules, doctors = valuation.rules, valuation.hospital.doctors
    row_of = {kind: row for row, kind in enumerate(rules.doctor_examples)}
    if points is None:
        points = np.ones((len(row_of), 1))
    by_doctor = points[[row_of[rules.doctor_kind(doctor)] for doctor in doctors]]
    weights = np.array([valuation.weight(doctor) for doctor in doctors], dtype=float)
    np.multiply(by_doctor, weights[:, None], out=by_doctor, where=by_doctor > FORBIDDEN)
    rates: Floats = by_doctor[[doctor_day.doctor for doctor_day in doctor_days]]
    rates *= np.array([doctor_day.share for doctor_day in doctor_days], dtype=float)[:, None]
    return rates
