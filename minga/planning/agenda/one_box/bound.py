"""Bounds how many doctors can keep one box all week, in any agenda that is worth as much.

At any prices, an agenda is worth at most the relaxation's bound less its doctors' regrets. Doctors
who all meet one another can keep only as many of their best boxes as there are. Each further one
must spend the whole week in other boxes, at a regret that the gap to the bound has to cover.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from minga.domain import hold
from minga.planning.agenda.one_box.weeks import overlaps
from minga.planning.agenda.relaxation.subproblem import DualSolution, Relaxation
from minga.schedule import FORBIDDEN, AgendaProblem, Floats


def bound_one_box(problem: AgendaProblem, dual: DualSolution, value: float) -> int:
    """Count the most doctors in one box all week among the agendas worth `value` or more."""
    rows = problem.doctor_days
    firsts = problem.rates[[problem.week_of[row.doctor][0] for row in rows]]
    is_best = firsts == firsts.max(axis=1, keepdims=True)
    at_home, away = (_regrets(problem, dual, classes) for classes in (is_best, ~is_best))
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for doctor, week in enumerate(problem.week_of):
        if week:
            groups[tuple(np.flatnonzero(is_best[week[0]]).tolist())].append(doctor)
    costs: list[float] = []
    for classes, doctors in groups.items():
        boxes = sum(len(problem.classes[box_class]) for box_class in classes)
        for clique in _cliques(problem, doctors, boxes):
            costs += sorted(np.minimum(at_home, away)[clique])[:boxes]
            costs += sorted(away[clique])[: max(len(clique) - boxes, 0)]
    gap = dual.bound - value + 1e-6 * max(value, 1)
    return sum(total <= gap for total in accumulate(sorted(costs)))


def _procedures(problem: AgendaProblem, doctor: int) -> int:
    periods = {problem.doctor_days[d].period for d in problem.week_of[doctor]}
    return sum(map(problem.procedures, periods))


def _regrets(problem: AgendaProblem, dual: DualSolution, classes: NDArray[np.bool_]) -> Floats:
    """Find each doctor's least regret for a week in just the classes that are marked for them."""
    confined = replace(problem, rates=np.where(classes, problem.rates, FORBIDDEN))
    by_period = dual.best_week - Relaxation(confined).solve_exactly(dual.prices).best_week
    doctors = [
        problem.doctor_days[members[0]].doctor if members else 0 for members in problem.periods
    ]
    return np.bincount(doctors, np.maximum(by_period, 0), len(problem.week_of)).astype(float)


def _cliques(problem: AgendaProblem, doctors: list[int], boxes: int) -> Iterator[list[int]]:
    """Split doctors into large groups within which no two can share a box for the week.

    Once no group outnumbers the boxes, the rest come one by one.
    """
    if len(doctors) > boxes:
        rows, setup = problem.doctor_days, problem.setup
        procedures = np.array([_procedures(problem, doctor) for doctor in doctors])
        clash = (
            overlaps(problem, doctors, lambda d: rows[d].blocks) > procedures[:, None] + procedures
        )
        clash |= (
            overlaps(problem, doctors, lambda d: hold(rows[d].blocks & ~rows[d].flexible, setup))
            > 0
        )
        left = np.ones(len(doctors), dtype=bool)
        while left.any():
            clique, candidates = [], left.copy()
            while candidates.any():
                degrees = np.where(candidates, clash[:, candidates].sum(axis=1), -1)
                clique.append(int(degrees.argmax()))
                candidates &= clash[clique[-1]]
            if len(clique) <= boxes:
                break
            left[clique] = False
            yield [doctors[member] for member in clique]
        doctors = [doctor for doctor, is_left in zip(doctors, left, strict=True) if is_left]
    yield from ([doctor] for doctor in doctors)
