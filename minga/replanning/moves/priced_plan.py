"""A plan under change, which knows the price of its moves from the baseline."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from minga.domain import Baseline, Box, Hospital, Preassignment, Seat
from minga.params import Params
from minga.replanning.repair import BaselineSeats
from minga.rules import Ownership, Valuation
from minga.schedule import FORBIDDEN, Floats, Schedule, doctor_day_rates, layout_problem

TIE = 1e-3
"""Added to the price of each move, so that of two equal plans the one with fewer moves wins."""
TOLERANCE = 1e-6
"""A gain no larger is a rounding error."""

Owners = Mapping[str, tuple[str, ...]]
"""New owners for some boxes."""


class PricedPlan:
    """A layout and a seating. Each change returns its gain, net of moves, and can be undone.

    Its problem has a class for each box, and its rates follow the owners as they change.
    """

    def __init__(
        self,
        hospital: Hospital,
        layout: Preassignment,
        agenda: Iterable[Seat],
        baseline: Baseline,
        params: Params,
    ) -> None:
        self.hospital, self.baseline, self.params = hospital, baseline, params
        self.valuation = valuation = Valuation(hospital, params)
        self.ownership = Ownership(hospital, Preassignment(dict(layout.owners)))
        self.owners = self.ownership.owners
        self.index = {box.name: index for index, box in enumerate(hospital.boxes)}
        grouped = layout_problem(hospital, layout, params)
        self.problem = problem = replace(
            grouped,
            classes=tuple((box,) for box in self.index.values()),
            rates=grouped.rates[:, [grouped.class_of[box] for box in self.index.values()]],
        )
        self.schedule = Schedule(problem)
        self.schedule.adopt(agenda)
        self.old_seats = BaselineSeats(problem, baseline)
        self.doctors = [hospital.doctors[day.doctor] for day in problem.doctor_days]
        """By doctor-day, as are `weights` and the rows of `moved`."""
        self.weights = doctor_day_rates(valuation, problem.doctor_days)[:, 0]
        self.moved = np.zeros(problem.rates.shape)
        """How much of a move it is to sit in each box: 0 in the old one, and as a rule else 1."""
        for doctor_day, boxes in self.old_seats.old_boxes.items():
            self.moved[doctor_day] = self.old_seats.move_size(doctor_day)
            self.moved[doctor_day, [box for box in boxes if box is not None and box >= 0]] = 0
        self.day_cost, self.box_cost = params.moves.day_cost + TIE, params.moves.box_cost + TIE
        kinds = {kind: place for place, kind in enumerate(valuation.rules.doctor_examples)}
        self._kinds = np.array([kinds[valuation.rules.doctor_kind(d)] for d in self.doctors], int)
        pinned = valuation.rules.pinned
        days = zip(self.doctors, problem.doctor_days, strict=True)
        self._pins = np.array(
            [self.index.get(pinned.get((d.name, x.day), ""), -1) for d, x in days]
        )
        self._stranded_cost = 1 + problem.top_rate * problem.blocks
        self._points: dict[Hashable, Floats] = {}
        self._undo_steps: list[Callable[[], None]] = []

    @property
    def layout(self) -> Preassignment:
        """The owners as they now stand."""
        return Preassignment(dict(self.owners))

    def moving_with(self, doctor_day: int) -> list[int]:
        """List a doctor-day, and those with consultations that must have the same box."""
        tied = self.problem.doctor_days[doctor_day].tied
        return [doctor_day, *(other for other in tied if self.schedule.consultations[other])]

    def worths(self, doctor_day: int) -> Floats:
        """Give the value in each box of a doctor-day and those that move with it, less prices."""
        first, *others = (
            self.problem.rates[d] * self.schedule.consultations[d].bit_count()
            - self.day_cost * self.moved[d]
            for d in self.moving_with(doctor_day)
        )
        worths: Floats = sum(others, first)
        return worths

    def joint_worth(self, doctor_day: int) -> float:
        """Add up the `worth` of a doctor-day and those that move with it."""
        return sum(map(self.worth, self.moving_with(doctor_day)))

    def worth(self, doctor_day: int) -> float:
        """Give a doctor-day's value where it is, less the price of having moved there.

        Having no box, or a forbidden one, costs more than any agenda gains.
        """
        box, consultations = self.schedule.seat(doctor_day)
        if box is None or (value := self.schedule.seat_value(doctor_day)) == FORBIDDEN:
            return -self._stranded_cost * consultations.bit_count()
        return value - self.day_cost * float(self.moved[doctor_day, box])

    def seated_in(self, boxes: Iterable[Box]) -> list[int]:
        """List the doctor-days that sit in these boxes."""
        days, occupants = self.hospital.week.days, self.schedule.occupants
        return [d for box in boxes for day in days for d in occupants[day, self.index[box.name]]]

    def corridors_of(self, names: Iterable[str]) -> list[str]:
        """List the corridors of these boxes."""
        return sorted({self.hospital.boxes[self.index[name]].corridor for name in names})

    def boxes_changed(self, change: Owners | None = None) -> int:
        """Count the boxes with another first owner than the baseline's, after a change if given."""
        return len(self.baseline.changed_boxes(Preassignment({**self.owners, **(change or {})})))

    def layout_gain(self, change: Owners) -> float:
        """Give what a change of owners would add to the pre-assignment's value."""
        points, gain = self.valuation.pair_points, 0.0
        changed: dict[str, str] = {}
        for name, (new, *_) in change.items():
            old = self.owners[name][0]
            for box in self.valuation.corridors[self.hospital.boxes[self.index[name]].corridor]:
                if box.name != name:
                    neighbour = changed.get(box.name) or self.owners[box.name][0]
                    gain += 2 * (points(new, neighbour) - points(old, neighbour))
            changed[name] = new
        return gain

    def hours_at_home(self) -> float:
        """Add up the consultation hours in a box of the doctor's own or a liked specialty."""
        boxes, valuation = self.hospital.boxes, self.valuation
        blocks = sum(
            self.schedule.consultations[doctor_day].bit_count()
            * self.problem.doctor_days[doctor_day].share
            for doctor_day, (doctor, box) in enumerate(
                zip(self.doctors, self.schedule.box, strict=True)
            )
            if box is not None
            and valuation.match(doctor, boxes[box], self.ownership) == "specialty"
        )
        return round(self.hospital.week.hours(blocks), 6)

    def move(self, doctor_day: int, box: int | None) -> float:
        """Move a doctor-day and those tied to it, without checking any rule. Returns the gain."""
        before = self.joint_worth(doctor_day)
        for mover in self.moving_with(doctor_day):
            seat = self.schedule.seat(mover)
            self._undo_steps.append(partial(self.schedule.place, mover, *seat))
            self.schedule.place(mover, box, seat[1])
        return self.joint_worth(doctor_day) - before

    def set_owners(self, change: Owners) -> float:
        """Replace some boxes' owners without checking any rule, and return the agenda's gain."""
        corridors = [self.valuation.corridors[name] for name in self.corridors_of(change)]
        seated = self.seated_in(box for boxes in corridors for box in boxes)
        before = sum(map(self.worth, seated)) - self.box_cost * self.boxes_changed()
        self._undo_steps.append(partial(self._own, {name: self.owners[name] for name in change}))
        self._own(change)
        return sum(map(self.worth, seated)) - self.box_cost * self.boxes_changed() - before

    def mark(self) -> int:
        """Return a mark of the present state, for `undo_to`."""
        return len(self._undo_steps)

    def undo_to(self, mark: int) -> None:
        """Undo every change since the mark."""
        while len(self._undo_steps) > mark:
            self._undo_steps.pop()()

    def _own(self, change: Owners) -> None:
        self.owners.update(change)
        for corridor in self.corridors_of(change):
            boxes = self.valuation.corridors[corridor]
            present = {name for box in boxes for name in self.owners[box.name]}
            same = present == self.ownership.in_corridor[corridor]
            self.ownership.in_corridor[corridor] = present
            for box in boxes:
                if box.name in change or not same:
                    self._rate_again(box, frozenset(present))

    def _rate_again(self, box: Box, present: frozenset[str]) -> None:
        valuation, rules, index = self.valuation, self.valuation.rules, self.index[box.name]
        key = rules.box_kind(box), self.owners[box.name], present
        if key not in self._points:
            self._points[key] = np.array(
                [
                    valuation.points(doctor, box, self.ownership)
                    if rules.permits(doctor, box, self.ownership)
                    else FORBIDDEN
                    for doctor in rules.doctor_examples.values()
                ]
            )
        rates = self._points[key][self._kinds] * self.weights
        rates[(self._pins >= 0) & (self._pins != index)] = FORBIDDEN
        self.problem.rates[:, index] = rates
