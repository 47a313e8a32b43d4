"""Closes a wide gap by solving the agenda exactly, where its models are small enough."""

import math
from collections.abc import Iterator

from minga.params import SolverParams
from minga.planning.agenda.exact.part import Part
from minga.planning.agenda.exact.solve import PartSolver
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.solver import MipSolver
from minga.schedule import AgendaProblem
from minga.solvers import BUDGETS, out_of_time

WIDE_GAP = 0.01
"""A narrower gap is not worth the exact models' time."""
LARGEST_PART = 0.3
"""The share of the effort's variables that one model may have. Its time grows steeply with them."""


def is_wide(value: float, bound: float, params: SolverParams) -> bool:
    """Tell whether the gap between a value and its bound is worth closing."""
    return bound - value > max(WIDE_GAP, params.target_gap) * bound


def solve_for_value(mips: MipSolver) -> float:
    """Give a schedule the best seats that the exact models find, and return their bound.

    The bound is infinite, and nothing changes, if the models are too large for the effort. It is
    minus infinity if they prove that no agenda exists.
    """
    schedule, problem = mips.schedule, mips.schedule.problem
    budget = BUDGETS[problem.params.solver.effort]
    most = budget.closing_variables
    if len(problem.doctor_days) > most or out_of_time():
        return math.inf
    parts = [Part.of(problem, rows, problem.class_of) for rows in _independent_days(problem)]
    sizes, largest = (
        [part.size(part.pools(Objective())) for part in parts],
        round(LARGEST_PART * most),
    )
    if sum(sizes) > most or max(sizes, default=0) > largest:
        return math.inf
    solver, bound = PartSolver(mips, budget.nodes, largest), 0.0
    for part in parts:
        result = solver.improve(part, Objective())
        if result.infeasible:
            return -math.inf if schedule.stranded() else math.inf
        value = schedule.value(part.rows)
        change = schedule.place(result.options)
        if schedule.value(part.rows) <= value + 1e-9:
            schedule.undo(change)
        bound += result.bound
    return bound


def _independent_days(problem: AgendaProblem) -> Iterator[list[int]]:
    """Yield the doctor-days of each set of days that shares no procedures with another."""
    sets = [{day} for day, today in enumerate(problem.on_day) if today]
    for week in problem.periods:
        if days := {problem.doctor_days[d].day for d in week if problem.doctor_days[d].flexible}:
            joined = days.union(*(some for some in sets if some & days))
            sets = [some for some in sets if not some & days] + [joined]
    for some in sorted(map(sorted, sets)):
        yield [d for day in some for d in problem.on_day[day]]
