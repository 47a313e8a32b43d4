"""What the Lagrangian prices say about each way of spending a doctor-day.

A choice's regret is how far it leaves its doctor from their best week, net of prices. An agenda's
distance from the bound is its doctors' regrets plus the price of the capacity that it leaves idle.
"""

from dataclasses import dataclass

import numpy as np

from minga.agenda.state import Seating
from minga.seating.blocks import as_rows, blocks_of, hold, mask_of
from minga.seating.problem import FORBIDDEN, Duty, Floats, Ints, Problem
from minga.seating.relaxation import Appraisal


@dataclass(frozen=True, eq=False)
class Patterns:
    """The usual ways to place procedures in a day: at its ends, or in one run in the middle."""

    consultations: list[int]
    procedures: Ints
    holds: Floats
    at_ends: int
    """How many, from the first on, have their procedures at the ends."""


class Regrets:
    def __init__(self, problem: Problem, appraisal: Appraisal) -> None:
        self._problem, self._appraisal = problem, appraisal
        self._patterns: dict[tuple[int, int, int], Patterns] = {}
        self._by_class: dict[int, Floats] = {}

    def patterns(self, duty: int) -> Patterns:
        details = self._problem.duties[duty]
        key = details.blocks, details.flexible, details.most_procedures
        if key not in self._patterns:
            self._patterns[key] = _patterns(details, self._problem)
        return self._patterns[key]

    def of_patterns(self, duty: int, classes: Ints) -> Floats:
        """By pattern and class. A pattern may always take on further procedures."""
        details, patterns = self._problem.duties[duty], self.patterns(duty)
        rates = self._problem.rates[duty, classes]
        counts = np.arange(details.most_procedures + 1)
        week = np.outer(details.length - counts, np.maximum(rates, 0))
        week = week + self._appraisal.rest[duty, counts, None]
        at_least = np.maximum.accumulate(week[::-1])[::-1]
        paid = patterns.holds @ self._appraisal.prices[classes, details.day].T
        regrets = self._appraisal.best_week[details.doctor] - at_least[patterns.procedures] + paid
        return np.where(rates > FORBIDDEN, regrets, np.inf)

    def of_classes(self, duty: int) -> Floats:
        if duty not in self._by_class:
            classes = np.arange(len(self._problem.classes))
            self._by_class[duty] = self.of_patterns(duty, classes).min(axis=0)
        return self._by_class[duty]

    def losses(self, seating: Seating) -> Floats:
        """By class and day: the share of the distance from the bound that arises there."""
        problem, prices = self._problem, self._appraisal.prices[:-1]
        seated = [duty for duty, box in enumerate(seating.box) if box is not None]
        classes = np.array([problem.class_of[box] for box in seating.box if box is not None], int)
        days = np.array([problem.duties[duty].day for duty in seated], int)
        doctors = np.array([problem.duties[duty].doctor for duty in seated], int)
        holds = as_rows(map(seating.hold, seated), problem.width)
        paid = (holds * prices[classes, days]).sum(axis=1)
        net = np.array([seating.worth(duty) for duty in seated]) - paid
        best = self._appraisal.best_week
        regret = np.maximum(best - np.bincount(doctors, net, len(best)), 0)
        # A doctor's regret is laid on the days in a class that the prices advise against.
        blame = np.array([self.of_classes(d)[c] for d, c in zip(seated, classes, strict=True)])
        blame = np.maximum(blame, 0) + 0.1 * problem.top_rate
        shares = blame / np.bincount(doctors, blame, len(best))[doctors]
        losses: Floats = prices.sum(axis=2) * np.array([*map(len, problem.classes)])[:, None]
        np.add.at(losses, (classes, days), regret[doctors] * shares - paid)
        return np.maximum(losses, 0)


def _patterns(duty: Duty, problem: Problem) -> Patterns:
    blocks, most = blocks_of(duty.blocks), duty.most_procedures
    at_ends = [
        mask_of(blocks[early : len(blocks) - late])
        for early in range(most + 1)
        for late in range(most + 1 - early)
    ]
    # A shorter run than this lets nobody else in.
    shortest = 2 * problem.setup + 1
    in_middle = [
        duty.blocks & ~mask_of(blocks[first : first + count])
        for count in range(shortest, most + 1)
        for first in range(1, len(blocks) - count)
    ]
    at_ends = [mask for mask in dict.fromkeys(at_ends) if duty.allows(mask)]
    masks = at_ends + [mask for mask in in_middle if duty.allows(mask)]
    return Patterns(
        masks,
        np.array([duty.length - mask.bit_count() for mask in masks]),
        as_rows((hold(mask, problem.setup) for mask in masks), problem.width).astype(float),
        len(at_ends),
    )
