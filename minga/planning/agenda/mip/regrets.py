"""What the Lagrangian prices say about each way of spending a doctor-day.

A choice's regret is how far it leaves its doctor from their best week, net of prices. An agenda's
distance from the bound is its doctors' regrets plus the price of the capacity that it leaves idle.
"""

from dataclasses import dataclass

import numpy as np

from minga.domain import blocks_of, hold, mask_of
from minga.planning.agenda.relaxation.subproblem import DualSolution
from minga.schedule import FORBIDDEN, AgendaProblem, DoctorDay, Floats, Ints, Schedule, as_rows

CLASSES_IN_VIEW = 32
"""A task is offered only so many of its most valuable classes."""


@dataclass(frozen=True, eq=False)
class Patterns:
    """The usual ways to place procedures in a day: at its ends, or in one run in the middle."""

    consultations: list[int]
    procedures: Ints
    holds: Floats


class Regrets:
    """Computes the regret of each choice, at the prices of one dual solution."""

    def __init__(self, problem: AgendaProblem, dual: DualSolution) -> None:
        self._problem, self._dual = problem, dual
        self._patterns: dict[tuple[int, int, int], Patterns] = {}
        self._best_classes: dict[int, tuple[Ints, Floats]] = {}
        self._least_by_day: dict[int, Floats] = {}
        weights, self._loads = problem.date_sets.weights, problem.date_sets.loads
        self._prices = (
            dual.prices[:-1].reshape(-1, *weights.shape, problem.width) * weights[:, :, None]
        )
        """By class, day, set of dates and block: the price of a box on all of the set's dates."""

    def patterns(self, doctor_day: int) -> Patterns:
        """Return the usual ways to place this doctor-day's procedures."""
        details = self._problem.doctor_days[doctor_day]
        key = details.blocks, details.flexible, details.most_procedures
        if key not in self._patterns:
            self._patterns[key] = _patterns(details, self._problem)
        return self._patterns[key]

    def of_patterns(self, doctor_day: int, classes: Ints) -> Floats:
        """Compute a doctor-day's regret, by pattern and class.

        A pattern may always take on further procedures.
        """
        details, patterns = self._problem.doctor_days[doctor_day], self.patterns(doctor_day)
        rates = self._problem.rates[doctor_day, classes]
        counts = np.arange(details.most_procedures + 1)
        week = np.outer(details.length - counts, np.maximum(rates, 0))
        week = week + self._dual.rest[doctor_day, counts, None]
        at_least = np.maximum.accumulate(week[::-1])[::-1]
        prices = self._prices[classes, details.day] * self._loads[doctor_day, :, None]
        # No matrix product: its rounding differs between processors.
        paid = (patterns.holds[:, None, :] * prices.sum(axis=1)).sum(axis=2)
        regrets = self._dual.best_week[details.period] - at_least[patterns.procedures] + paid
        return np.where(rates > FORBIDDEN, regrets, np.inf)

    def of_best_classes(self, task: int) -> tuple[Ints, Floats]:
        """Give a task's most valuable classes, and its regrets there by pattern and class."""
        if task not in self._best_classes:
            ranked = self._problem.ranked_classes[task, :CLASSES_IN_VIEW]
            classes = ranked[ranked < len(self._problem.classes)]
            self._best_classes[task] = classes, self.of_patterns(task, classes)
        return self._best_classes[task]

    def would_come(self, box_class: int, day: int, most_regret: float) -> list[int]:
        """List a day's tasks that would regret a class by less than this."""
        today = self._problem.on_day[day]
        return [today[n] for n in np.flatnonzero(self._least(day)[:, box_class] < most_regret)]

    def _least(self, day: int) -> Floats:
        """Give the least regret of each of a day's tasks in each class that it has in view."""
        if day not in self._least_by_day:
            today = self._problem.on_day[day]
            self._least_by_day[day] = least = np.full(
                (len(today), len(self._problem.classes)), np.inf
            )
            for row, task in enumerate(today):
                classes, regrets = self.of_best_classes(task)
                least[row, classes] = regrets.min(axis=0)
        return self._least_by_day[day]

    def losses(self, schedule: Schedule) -> Floats:
        """Split the agenda's distance from the bound among the classes and days where it arises."""
        problem, prices = self._problem, self._prices
        boxes = {task: box for task in schedule.tasks if (box := schedule.box(task)) is not None}
        seated, classes = list(boxes), np.array([problem.class_of[b] for b in boxes.values()], int)
        days = np.array([problem.doctor_days[doctor_day].day for doctor_day in seated], int)
        periods = np.array([problem.doctor_days[doctor_day].period for doctor_day in seated], int)
        holds = as_rows(map(schedule.hold, seated), problem.width)
        paid = ((holds[:, None] * prices[classes, days]).sum(axis=2) * self._loads[seated]).sum(
            axis=1
        )
        net = np.array([schedule.value_of(doctor_day) for doctor_day in seated]) - paid
        best = self._dual.best_week
        regret = np.maximum(best - np.bincount(periods, net, len(best)), 0)
        # A doctor's regret is laid on the days in which they fall short of their best rate.
        rates = problem.rates[seated]
        blame = rates.max(axis=1) - rates[range(len(seated)), classes] + 0.1 * problem.top_rate
        shares = blame / np.bincount(periods, blame, len(best))[periods]
        losses: Floats = prices.sum(axis=(2, 3)) * np.array([*map(len, problem.classes)])[:, None]
        np.add.at(losses, (classes, days), regret[periods] * shares - paid)
        return np.maximum(losses, 0)


def _patterns(doctor_day: DoctorDay, problem: AgendaProblem) -> Patterns:
    blocks, most = blocks_of(doctor_day.blocks), doctor_day.most_procedures
    at_ends = [
        mask_of(blocks[early : len(blocks) - late])
        for early in range(most + 1)
        for late in range(most + 1 - early)
    ]
    # A shorter run than this lets nobody else in.
    shortest = 2 * problem.setup + 1
    in_middle = [
        doctor_day.blocks & ~mask_of(blocks[first : first + count])
        for count in range(shortest, most + 1)
        for first in range(1, len(blocks) - count)
    ]
    masks = list(filter(doctor_day.allows, dict.fromkeys(at_ends + in_middle)))
    return Patterns(
        masks,
        np.array([doctor_day.length - mask.bit_count() for mask in masks]),
        as_rows((hold(mask, problem.setup) for mask in masks), problem.width).astype(float),
    )
