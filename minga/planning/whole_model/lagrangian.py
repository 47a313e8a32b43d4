"""The Lagrangian relaxation of (P) [5.21–5.23], and the search for its multipliers [5.4.2]."""

import logging
import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from minga.domain import Hospital
from minga.params import Effort, Params
from minga.planning.agenda import BeasleySteps
from minga.planning.whole_model.model import WholeModel
from minga.schedule import Floats
from minga.solvers import PyomoModel, ReusableModel, SolverLimits, out_of_time

log = logging.getLogger(__name__)

ITERATIONS: dict[Effort, int] = {"quick": 20, "normal": 60, "thorough": 300}
HALVINGS = 10
"""Beasley's patience, 30, is a tenth of the most iterations. With fewer it shrinks alike."""
SEARCH_SHARE = 20
"""A solve that only looks for multipliers gets one part in this many of the nodes."""
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Evaluation:
    """The relaxation's bound, estimate and subgradient at some multipliers."""

    bound: float
    """From the halves' dual bounds, so it holds however early they stopped."""
    estimate: float
    """From their incumbents. It guides the search, and is no bound."""
    excess: Floats | None
    """The subgradient, where both halves have a solution."""


class SparseExpressions:
    """Linear expressions over numbered variables, as a sparse matrix and its constants."""

    def __init__(self, columns: dict[int, tuple[int, Any]]) -> None:
        """`columns` gives each variable's number and itself, by its id. New ones are added."""
        self._known, self.constants = columns, array("d")
        self._rows, self._columns, self._coefficients = array("q"), array("q"), array("d")

    def add(self, expression: Any) -> None:
        """Append a linear Pyomo expression as a row."""
        from pyomo.repn import generate_standard_repn  # Slow to import.

        linear, known = generate_standard_repn(expression, quadratic=False), self._known
        self._rows.extend([len(self.constants)] * len(linear.linear_vars))
        self._columns.extend(
            known.setdefault(id(v), (len(known), v))[0] for v in linear.linear_vars
        )
        self._coefficients.extend(linear.linear_coefs)
        self.constants.append(linear.constant)

    def at(self, point: Floats) -> Floats:
        """Evaluate each expression at a point."""
        terms = np.asarray(self._coefficients) * point[np.asarray(self._columns)]
        sums = np.bincount(self._rows, terms, len(self.constants))
        return np.asarray(np.add(self.constants, sums), dtype=float)

    def weighted(self, weights: Floats) -> tuple[Floats, float]:
        """Return the coefficients and the constant of the expressions' weighted sum."""
        terms = np.asarray(self._coefficients) * weights[np.asarray(self._rows)]
        sums = np.bincount(self._columns, terms, len(self._known)).astype(float)
        return sums, math.fsum(weights * np.asarray(self.constants))


class SplitModel(WholeModel):
    """The whole model (P), with its linking constraints priced instead of required.

    It falls into two halves: LR¹ [5.22], of the pre-assignment, and LR² [5.23], of the agenda.
    """

    def __init__(self, hospital: Hospital, params: Params) -> None:
        columns: dict[int, tuple[int, Any]] = {}
        self.slacks, self._objective = SparseExpressions(columns), SparseExpressions(columns)
        super().__init__(hospital, params, halves=(PyomoModel(), PyomoModel()))
        self._objective.add(self.value())
        self._halves = []
        for half in (self.owning, self.seating):
            in_half = [(number, v) for number, v in columns.values() if v.model() is half.model]
            numbers = np.array([number for number, _ in in_half], dtype=int)
            self._halves.append(
                (numbers, ReusableModel(half, [v for _, v in in_half], params.solver.name))
            )

    def link(self, slack: Any) -> None:
        """Record a linking constraint's slack, to be priced instead of required."""
        self.slacks.add(slack)

    def evaluate(self, multipliers: Floats, limits: SolverLimits) -> Evaluation:
        """Solve both halves at these multipliers."""
        prices, constant = self.slacks.weighted(multipliers)
        prices += self._objective.weighted(np.ones(1))[0]
        point, results = np.zeros(len(prices)), []
        for numbers, half in self._halves:
            results.append(half.maximise(prices[numbers].tolist(), limits))
            if results[-1].infeasible:
                return Evaluation(-math.inf, -math.inf, None)
            point[numbers] = half.solution()
        # Multipliers only ever lower the prices of LR², so its ceiling holds for all of them.
        first, second = results
        bound = constant + first.bound + min(second.bound, self.valuation.agenda_ceiling())
        if any(result.value is None for result in results):
            return Evaluation(bound, math.inf, None)
        excess = -self.slacks.at(point).round(6)
        return Evaluation(bound, constant + math.fsum(prices * point), excess)


def lagrangian_bounds(
    hospital: Hospital, known_value: float, params: Params, limits: SolverLimits
) -> Iterator[float]:
    """Yield a bound on the whole model for each iteration of Algorithm 7.

    A bound is infinite where LR¹ proved nothing. Only the first multipliers, all zero, and the most
    promising get the whole of `limits`.
    """
    model, iterations = SplitModel(hospital, params), ITERATIONS[params.solver.effort]
    steps = BeasleySteps(known_value, patience=iterations // HALVINGS)
    short_limits = replace(limits, nodes=limits.nodes // SEARCH_SHARE)
    multipliers = start = np.zeros(len(model.slacks.constants))
    best_bound, lowest_estimate, best_multipliers = math.inf, math.inf, start
    for iteration in range(iterations):
        found = model.evaluate(multipliers, short_limits if iteration else limits)
        yield found.bound
        best_bound = min(best_bound, found.bound)
        log.debug("Iteration %d: the Lagrangian bound is %.0f", iteration + 1, best_bound)
        if found.estimate < lowest_estimate:
            lowest_estimate, best_multipliers = found.estimate, multipliers
        if found.excess is None or best_bound <= known_value + TOLERANCE or out_of_time():
            break
        moved = steps.step(multipliers, found.estimate, found.excess)
        if moved is None:
            break
        multipliers = moved
    if best_multipliers is not start and best_bound > max(lowest_estimate, known_value) + TOLERANCE:
        yield model.evaluate(best_multipliers, limits).bound
