"""The whole model (P), with boxes that may close and days that may move, for small hospitals."""

import math
from dataclasses import dataclass, field
from typing import Any

from minga.domain import Box, Doctor, Workday
from minga.planning.whole_model import WholeModel, count_consultation_variables
from minga.questions.capacity.crowds import BoxDemand
from minga.rules import DayKey
from minga.solvers import is_set, solver_limits

MOST_VARIABLES = 5000
"""Consultation variables, for all the steps together, up to which the model is solved."""


@dataclass(frozen=True)
class ExactAnswer:
    """A bound, infinite if there is no plan, and the best solution found, if any."""

    bound: float
    close: tuple[str, ...] | None = None
    steps: dict[DayKey, int] = field(default_factory=dict)


def is_small(demand: BoxDemand, moving: bool) -> bool:
    """Tell whether the exact model is small enough to solve."""
    steps = max(map(len, demand.steps.values()), default=1) if moving else 1
    return count_consultation_variables(demand.hospital) * steps <= MOST_VARIABLES


class ExactModel(WholeModel):
    """Keeps every rule of the standing plan, and chooses the open boxes and the days' steps."""

    def __init__(self, demand: BoxDemand, moving: bool) -> None:
        self._demand, self._moving = demand, moving
        self._open: dict[Box, Any] = {}
        self._moves: dict[DayKey, dict[int, Any]] = {}
        super().__init__(demand.hospital, demand.params)
        for kinds in demand.supply.indispensable:
            self.require(sum(self.is_open(b) for k in kinds for b in demand.supply.kinds[k]) >= 1)
        self._corridors = []
        for boxes in self.valuation.corridors.values():
            self._corridors.append(self.model.binaries.add())
            for box in boxes:
                self.require(self.is_open(box) <= self._corridors[-1])

    def is_open(self, box: Box) -> Any:
        if box not in self._open:
            self._open[box] = self.model.binaries.add()
        return self._open[box]

    def possible_hours(self, doctor: Doctor, workday: Workday) -> list[tuple[Workday, Any]]:
        if (key := (doctor.name, workday.day)) not in self._moves:
            steps = self._demand.steps[key] if self._moving else [0]
            self._moves[key] = {step: self.model.binaries.add() for step in steps}
            self.require(sum(self._moves[key].values()) == 1)
        return [(workday.shifted(step), chosen) for step, chosen in self._moves[key].items()]

    def fewest_boxes(self, at_least: int) -> ExactAnswer:
        """Find the fewest boxes, in the fewest corridors."""
        self.require(sum(self._open.values()) >= at_least)
        return self._minimise(sum(self._open.values()), 0, 0)

    def fewest_changes(self, boxes: int, at_least: int) -> ExactAnswer:
        """Find the fewest days to move for this many boxes, then blocks, then open corridors."""
        moves = self._moves.values()
        days = sum(1 - steps[0] for steps in moves)
        self.require(sum(self._open.values()) == boxes)
        self.require(days >= at_least)
        blocks = sum(abs(step) * chosen for steps in moves for step, chosen in steps.items())
        return self._minimise(days, blocks, sum(max(map(abs, steps)) for steps in moves))

    def _minimise(self, first: Any, second: Any, most_second: int) -> ExactAnswer:
        """Minimise two whole numbers in turn and then the open corridors, and bound the first."""
        unit, params = len(self._corridors) + 1, self._demand.params
        scale = unit * (most_second + 1)
        cost = scale * first + unit * second + sum(self._corridors)
        result = self.maximise(-cost, params.solver.name, solver_limits(params))
        bound = math.inf if result.infeasible else math.ceil(max(-result.bound, 0) - 1e-4) // scale
        if result.value is None:
            return ExactAnswer(bound)
        steps = {
            key: s
            for key, choices in self._moves.items()
            for s in choices
            if s and is_set(choices[s])
        }
        close = sorted(box.name for box, is_open in self._open.items() if not is_set(is_open))
        return ExactAnswer(bound, tuple(close), steps)
