"""Runs CPLEX, which loads with the first model."""

import math
from collections.abc import Mapping
from functools import reduce
from itertools import pairwise
from typing import Any

from minga.solvers.clock import note_early_stop, seconds_left
from minga.solvers.engine import SolveResult, SolverLimits
from minga.solvers.matrix import Matrix

NO_LIMIT = 1e75
"""CPLEX's own value for no time limit, and for no bound."""


def solve_on_cplex(
    matrix: Matrix, limits: SolverLimits, start: Mapping[int, float]
) -> tuple[SolveResult, list[float]]:
    """Maximise from the values of some columns. Returns the result and any solution found."""
    from cplex import Cplex

    with Cplex() as engine:
        engine.set_log_stream(None)
        engine.set_results_stream(None)
        engine.set_warning_stream(None)
        _load(engine, matrix)
        set_limits(engine.parameters, limits, has_start=bool(start))
        if start and any(matrix.is_integer):
            values = [list(start), list(map(float, start.values()))]
            engine.MIP_starts.add(values, engine.MIP_starts.effort_level.auto)
        engine.solve()
        return read_result(engine)


def set_limits(parameters: Any, limits: SolverLimits, has_start: bool) -> None:
    """Set the parameters of CPLEX or of a docplex model, which have the same names."""
    seconds = min(seconds_left(essential=not has_start), NO_LIMIT)
    for name, value in {"timelimit": seconds, **limits.cplex_options()}.items():
        reduce(getattr, name.split("."), parameters).set(value)


def read_result(engine: Any) -> tuple[SolveResult, list[float]]:
    """Read how a solve ended, and the columns' values if it found a solution."""
    solution, ends = engine.solution, engine.solution.status
    status = solution.get_status()
    if status in (ends.abort_user, ends.MIP_abort_feasible, ends.MIP_abort_infeasible):
        raise KeyboardInterrupt  # CPLEX has caught a Ctrl-C.
    if status in (
        ends.abort_time_limit,
        ends.MIP_time_limit_feasible,
        ends.MIP_time_limit_infeasible,
    ):
        note_early_stop()
    if status in (
        ends.infeasible,
        ends.infeasible_or_unbounded,  # No model here is unbounded.
        ends.MIP_infeasible,
        ends.MIP_infeasible_or_unbounded,
    ):
        return SolveResult("cplex", None, -math.inf), []
    if engine.get_problem_type() != engine.problem_type.LP:
        bound = solution.MIP.get_best_objective()
    else:
        bound = solution.get_objective_value() if status == ends.optimal else math.inf
    if abs(bound) >= 1e20:
        bound = math.inf
    if not solution.is_primal_feasible():
        return SolveResult("cplex", None, bound), []
    return SolveResult("cplex", solution.get_objective_value(), bound), solution.get_values()


def _load(engine: Any, matrix: Matrix) -> None:
    """Give CPLEX a matrix whose rows are equations, or have one side."""
    engine.objective.set_sense(engine.objective.sense.maximize)
    engine.objective.set_offset(matrix.offset)
    types = "".join("I" if whole else "C" for whole in matrix.is_integer)
    engine.variables.add(matrix.costs, matrix.lower, matrix.upper, types if "I" in types else "")
    sides = list(zip(matrix.row_lower, matrix.row_upper, strict=True))
    engine.linear_constraints.add(
        [[matrix.columns[a:b], matrix.coefficients[a:b]] for a, b in pairwise(matrix.row_starts)],
        ["E" if lower == upper else "G" if upper == math.inf else "L" for lower, upper in sides],
        [lower if upper == math.inf else upper for lower, upper in sides],
    )
