"""What one consultation block of each doctor-day is worth in a box, or that it is forbidden."""

from collections.abc import Hashable, Sequence

import numpy as np

from minga.domain import Box
from minga.rules import Ownership, Valuation
from minga.schedule.arrays import FORBIDDEN, Floats
from minga.schedule.doctor_days import DoctorDay
from minga.schedule.rule_tables import RuleTables


class Rates:
    """Works out rates, with a row for each doctor-day."""

    def __init__(self, valuation: Valuation, doctor_days: Sequence[DoctorDay]) -> None:
        rules, doctors = valuation.rules, valuation.hospital.doctors
        self._rules, self._tables = rules, RuleTables(valuation)
        row_of = {kind: row for row, kind in enumerate(rules.doctor_examples)}
        kinds = [row_of[rules.doctor_kind(doctor)] for doctor in doctors]
        weights = [valuation.weight(doctor) for doctor in doctors]
        self._kinds = np.array([kinds[row.doctor] for row in doctor_days], int)
        self.weights: Floats = np.array([weights[d.doctor] * d.share for d in doctor_days], float)
        """By doctor-day: its doctor's weight, times its share of the dates."""
        self._pins = {
            task: rules.pinned[key]
            for task, row in enumerate(doctor_days)
            if (key := (doctors[row.doctor].name, row.day)) in rules.pinned
        }
        self._known_points: dict[Hashable, Floats] = {}

    def weighted(self, points: Floats) -> Floats:
        """Turn points, which have a row for each kind of doctor as in `RuleTables`, into rates."""
        rates: Floats = points[self._kinds]
        np.multiply(rates, self.weights[:, None], out=rates, where=rates > FORBIDDEN)
        return rates

    def in_layout(self, boxes: Sequence[Box], ownership: Ownership) -> Floats:
        """Give the rates in some boxes, under these owners."""
        keys = [self._what_decides(box, ownership) for box in boxes]
        new = {k: box for k, box in zip(keys, boxes, strict=True) if k not in self._known_points}
        if examples := list(new.values()):
            permitted = self._tables.permits(examples, ownership)
            points = np.where(permitted, self._tables.points(examples, ownership), FORBIDDEN)
            self._known_points.update(zip(new, points.T, strict=True))
        columns = np.array([self._known_points[key] for key in keys], float)
        return self._pinned(columns.reshape(len(boxes), len(self._tables.doctors)).T, boxes)

    def in_any_layout(self, boxes: Sequence[Box], ownership: Ownership) -> Floats:
        """Give one point a block in the boxes that some further owners might open to a doctor."""
        permitted = self._tables.may_permit(boxes, ownership)
        return self._pinned(np.where(permitted, 1.0, FORBIDDEN), boxes)

    def _what_decides(self, box: Box, ownership: Ownership) -> Hashable:
        present = frozenset(ownership.in_corridor[box.corridor])
        return self._rules.box_kind(box), ownership.owners[box.name], present

    def _pinned(self, points: Floats, boxes: Sequence[Box]) -> Floats:
        """Weigh the points, and leave each pinned doctor-day its one box."""
        rates = self.weighted(points)
        names = np.array([box.name for box in boxes], dtype=object)
        for task, name in self._pins.items():
            rates[task, names != name] = FORBIDDEN
        return rates
