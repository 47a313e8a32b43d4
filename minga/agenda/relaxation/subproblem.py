"""Stage two with each class's capacity priced instead of enforced [4.2, 4.8].

At any prices it falls apart into one small program per doctor, and its value bounds the agenda's.
Dated rows pay for the dates that they take (date_sets.py), and are not tied to one box.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from minga.agenda.problem import FORBIDDEN, AgendaProblem, Floats, Ints
from minga.agenda.relaxation.day_costs import DayCosts, DaySteps
from minga.agenda.relaxation.week_choice import WeekChoice

SHORTLIST = (4, 16)
"""The fewest and the most classes that a doctor-day keeps in view between exact solutions."""
JITTER = 0.001
"""Ties between classes fall differently for each doctor-day, or all would crowd into the first."""


@dataclass(frozen=True, eq=False)
class DualSolution:
    """The relaxation, solved exactly at some prices."""

    prices: Floats
    """By class, day and block. With several sets of dates, each set's blocks follow the last's."""
    bound: float
    best_week: Floats
    """By period: the best value, net of prices."""
    rest: Floats
    """By doctor-day and its number of procedures: the best net value of its period's other days."""


class Relaxation:
    """Solves the relaxation at given prices. One extra class, the last, stands for no box."""

    def __init__(self, problem: AgendaProblem) -> None:
        self._problem = problem
        self._day_steps = DaySteps(problem)
        self._weeks = WeekChoice(problem, self._day_steps.most_procedures)
        self._order = np.argsort(-self._day_steps.steps, kind="stable")
        shares = [[1 if problem.busiest_only else d.share] for d in problem.doctor_days]
        stranded = np.array(shares) * problem.stranded_rate
        self._rates: Floats = np.hstack([problem.rates, stranded])
        procedures = np.arange(self._day_steps.most_procedures + 1)
        self._consultations = np.maximum(self._day_steps.length[:, None] - procedures, 0)
        self._capacity = np.array([*map(len, problem.classes), 0.0])[:, None, None]
        self._weights = np.repeat(problem.date_sets.weights, problem.width, axis=1)
        self.shape = (len(problem.classes) + 1, *self._weights.shape)
        self._jitter = (
            (np.random.default_rng(0).random(self._rates.shape) - 0.5) * problem.top_rate * JITTER
        )
        self._shortlist(-self._rates * self._day_steps.length[:, None])

    def estimate(self, prices: Floats) -> tuple[float, Floats]:
        """Solve over the shortlisted classes alone, for a value and its subgradient.

        It is quick, but the value is no bound.
        """
        values, day_values = self._solve_days(
            prices, self._jitter[self._doctor_days, self._classes]
        )
        best_week, procedures = self._weeks.best(day_values)
        pairs = np.arange(len(self._doctor_days))
        taken = procedures[self._doctor_days]
        is_best = values[taken, pairs] == day_values[self._doctor_days, taken]
        chosen = np.maximum.reduceat(pairs * is_best, self._starts)
        demand = self._days.demand(chosen, taken[chosen], prices.size)
        excess = demand.reshape(self.shape) - self._capacity
        excess[-1] = 0
        return self._total(prices, best_week), excess

    def solve_exactly(self, prices: Floats) -> DualSolution:
        """Solve over all classes, which gives a valid bound, and renew the shortlists."""
        _, day_values = self._solve_days(prices)
        best_week, _ = self._weeks.best(day_values)
        # A class can matter only where, free of charge, it would beat the shortlist.
        with np.errstate(divide="ignore", invalid="ignore"):
            per_block = day_values / self._consultations
        possible = (self._consultations > 0) & np.isfinite(day_values)
        threshold = np.where(possible, per_block, np.inf).min(axis=1, keepdims=True)
        self._select(self._selected | (self._rates > threshold))
        values, day_values = self._solve_days(prices)
        best_week, _ = self._weeks.best(day_values)
        rest = self._weeks.rest(day_values)
        losses = np.full(self._rates.shape, np.inf)
        losses[self._doctor_days, self._classes] = -(values + rest[self._doctor_days].T).max(axis=0)
        self._shortlist(losses)
        return DualSolution(prices, self._total(prices, best_week), best_week, rest)

    def _total(self, prices: Floats, best_week: Floats) -> float:
        return float(best_week.sum() + (prices * self._capacity * self._weights).sum())

    def _solve_days(self, prices: Floats, jitter: Floats | float = 0) -> tuple[Floats, Floats]:
        """Return net values by procedures and pair, and their best by doctor-day and procedures."""
        values = self._gross - self._days.solve(prices) - jitter
        day_values = np.empty(self._consultations.shape)
        day_values[self._order] = np.maximum.reduceat(values, self._starts, axis=1).T
        return values, day_values

    def _shortlist(self, losses: Floats) -> None:
        """Keep in view, for each doctor-day, the classes in which it loses least."""
        ranked = np.argsort(losses + self._jitter, axis=1, kind="stable")[:, : SHORTLIST[1]]
        ranked_losses = np.take_along_axis(losses, ranked, axis=1)
        keep = ranked_losses <= ranked_losses[:, :1] + self._problem.top_rate
        keep[:, : SHORTLIST[0]] = True
        selected = np.zeros(losses.shape, dtype=bool)
        np.put_along_axis(selected, ranked, keep, axis=1)
        self._select(selected & np.isfinite(losses))

    def _select(self, selected: NDArray[np.bool_]) -> None:
        self._selected = selected & (self._rates > FORBIDDEN)
        positions, classes = np.nonzero(self._selected[self._order])
        self._doctor_days: Ints = self._order[positions]
        self._classes: Ints = classes
        self._starts = np.searchsorted(positions, np.arange(len(self._order)))
        self._gross = (
            self._consultations[self._doctor_days].T * self._rates[self._doctor_days, classes]
        )
        self._days = DayCosts(self._day_steps, self._doctor_days, classes, self._problem.width)
