"""Stage two with each class's capacity priced instead of enforced [4.2, 4.8].

At any prices it falls apart into one small program per doctor, and its value bounds the agenda's.
Dated rows pay for the dates that they take (date_sets.py), and are not tied to one box.
"""

from dataclasses import dataclass

import numpy as np

from minga.planning.agenda.relaxation.best_weeks import Days, Weeks, find_best_weeks
from minga.schedule import AgendaProblem, Floats, Ints, as_rows, padded, shared_setup

MOST_CLASSES = 48
"""An estimate tries at most this many classes for a doctor-day, besides its last best one."""
LITTLE_DATA = 200
"""Doctor-days times classes, up to which a step in Python takes only milliseconds."""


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


@dataclass(frozen=True, eq=False)
class Estimate:
    """The relaxation's value at some prices, with its subgradient."""

    value: float
    excess: Floats
    """The boxes that are asked for beyond those that there are, in the shape of the prices."""
    is_bound: bool
    """Whether no class that could have mattered was left out."""


class Relaxation:
    """Solves the relaxation at given prices. One extra class, the last, stands for no box."""

    def __init__(self, problem: AgendaProblem) -> None:
        self._setup, self._days = problem.setup, _as_steps(problem)
        self._periods = padded(problem.periods)
        self._required = np.array([problem.procedures(p) for p in range(len(problem.periods))])
        self._capacity = np.array([*map(len, problem.classes), 0.0])[:, None, None]
        self._weights = np.repeat(problem.date_sets.weights, problem.width, axis=1)
        self.shape = (len(problem.classes) + 1, *self._weights.shape)
        self._by_dates = (*self.shape[:2], -1, problem.width)
        counts = int(self._days.most_procedures.max()) + 1
        self._classes: Ints = np.repeat(self._days.ranked[:, :1], counts, axis=1).astype(np.int64)

    def estimate(self, prices: Floats, exactly: bool = False) -> Estimate:
        """Find the value and its subgradient. Among many classes, it is a bound only `exactly`."""
        return self._solve(prices, self.shape[0] if exactly else MOST_CLASSES, False)[0]

    def solve_exactly(self, prices: Floats) -> DualSolution:
        """Solve over all classes, which gives a valid bound."""
        estimate, weeks = self._solve(prices, self.shape[0], True)
        return DualSolution(prices, estimate.value, weeks.best, weeks.rest)

    def _solve(self, prices: Floats, most_classes: int, with_rest: bool) -> tuple[Estimate, Weeks]:
        weighted = (prices * self._weights).reshape(self._by_dates)
        best, rest = np.empty(len(self._periods)), np.empty(self._classes.shape)
        weeks = Weeks(best, rest, self._classes, np.zeros(weighted.shape))
        problem = self._days, self._periods, self._required, weighted, self._setup
        little = self._days.rates.size <= LITTLE_DATA
        kernel = find_best_weeks.on_little_data if little else find_best_weeks
        exact = kernel(*problem, most_classes, with_rest, weeks)
        excess = weeks.demand.reshape(self.shape) - self._capacity
        excess[-1] = 0
        value = float(best.sum() + (weighted.reshape(self.shape) * self._capacity).sum())
        return Estimate(value, excess, exact), weeks


def _as_steps(problem: AgendaProblem) -> Days:
    """Lay the doctor-days out as the kernel reads them."""
    doctor_days, setup = problem.doctor_days, problem.setup
    first = [(d.blocks & -d.blocks).bit_length() - 1 for d in doctor_days]
    steps = np.array([d.blocks.bit_length() for d in doctor_days]) - first + setup
    longest = int(steps.max())

    def from_first(masks: list[int]) -> Ints:
        shifted = (mask >> f & (1 << longest) - 1 for mask, f in zip(masks, first, strict=True))
        return as_rows(shifted, longest).astype(np.int64)

    kinds = from_first([d.blocks for d in doctor_days])
    kinds += from_first([d.flexible for d in doctor_days])
    shared = from_first([shared_setup(doctor_days, d, setup) for d in range(len(doctor_days))])
    shares = np.array([[1 if problem.busiest_only else d.share] for d in doctor_days])
    rates = np.hstack([problem.rates, shares * problem.stranded_rate])
    return Days(
        np.array([d.day for d in doctor_days]),
        np.array(first),
        steps,
        np.array([d.length for d in doctor_days]),
        np.array([d.most_procedures for d in doctor_days]),
        kinds,
        problem.date_sets.loads[:, :, None] * (1 - shared[:, None, :]),
        rates,
        problem.ranked_classes,
    )
