"""Runs HiGHS, which is slow to import, and so loads with the first model."""

import math
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import Any

import numpy as np

from minga.solvers.clock import note_early_stop, seconds_left
from minga.solvers.engine import SolveResult, SolverLimits
from minga.solvers.matrix import Matrix

CHECKPOINTS_PER_WORK = 500_000
ITERATIONS_PER_WORK = 500_000_000
"""Both are divided by the model's size, with which the cost of a step grows."""
SMALLEST, LARGEST = 500, 100_000
"""A model's size is its number of coefficients, but counts as no less and no more than these."""
NO_HEURISTICS: dict[str, float] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def solve_on_highs(
    matrix: Matrix, limits: SolverLimits, start: Mapping[int, float], heuristics: bool = True
) -> tuple[SolveResult, list[float]]:
    """Maximise from the values of some columns. Returns the result and any solution found."""
    import highspy

    highs, is_mip = highspy.Highs(), any(matrix.is_integer)
    options = {"output_flag": False, "time_limit": seconds_left(essential=not start)}
    options |= limits.highs_options()
    if not heuristics:
        options |= NO_HEURISTICS
    for name, value in options.items():
        _checked(highs.setOptionValue(name, value), f"option {name}")
    _limit_work(highs, matrix, limits.most_work)
    _checked(highs.passModel(_as_lp(matrix)), "the model")
    if start:
        columns, values = np.array(list(start), np.int32), np.array(list(start.values()), float)
        _checked(highs.setSolution(len(start), columns, values), "the start")
    _checked(_run(highs), "to solve")
    status, info, ends = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    if status == ends.kTimeLimit:
        note_early_stop()
    if status in (ends.kInfeasible, ends.kUnboundedOrInfeasible):  # No model here is unbounded.
        return SolveResult("highs", None, -math.inf), []
    if status == ends.kOptimal and not is_mip:
        bound = info.objective_function_value
    elif is_mip and info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound):
        bound = info.mip_dual_bound
    else:
        bound = math.inf
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return SolveResult("highs", None, bound), []
    result = SolveResult("highs", info.objective_function_value, bound)
    return result, list(highs.getSolution().col_value)


def _limit_work(highs: Any, matrix: Matrix, work: float) -> None:
    """Stop a linear program after so many iterations, and a MIP after so many checkpoints.

    HiGHS does not count a MIP's work. But it asks whether to stop after each round of cuts, each
    heuristic and each step of its search, and it asks at the same points in every run.
    """
    size = min(max(len(matrix.columns), SMALLEST), LARGEST)
    if not any(matrix.is_integer):
        iterations = int(min(work * ITERATIONS_PER_WORK / size, 2**31 - 1))
        for option in ("simplex_iteration_limit", "ipm_iteration_limit"):
            _checked(highs.setOptionValue(option, iterations), f"option {option}")
        return
    passed, most = count(), work * CHECKPOINTS_PER_WORK / size

    def at_checkpoint(event: Any) -> None:
        if next(passed) >= most:
            event.interrupt()

    highs.cbMipInterrupt.subscribe(at_checkpoint)


def _as_lp(matrix: Matrix) -> Any:
    import highspy

    lp, kinds = highspy.HighsLp(), highspy.HighsVarType
    lp.num_col_, lp.num_row_ = len(matrix.costs), len(matrix.row_lower)
    lp.sense_, lp.offset_ = highspy.ObjSense.kMaximize, matrix.offset
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = matrix.costs, matrix.lower, matrix.upper
    lp.integrality_ = [
        kinds.kInteger if whole else kinds.kContinuous for whole in matrix.is_integer
    ]
    lp.row_lower_, lp.row_upper_ = matrix.row_lower, matrix.row_upper
    rows = lp.a_matrix_
    rows.format_ = highspy.MatrixFormat.kRowwise
    rows.start_, rows.index_, rows.value_ = matrix.row_starts, matrix.columns, matrix.coefficients
    return lp


def _run(highs: Any) -> Any:
    """Solve in a new thread, and return the status.

    HiGHS keeps a pool for each thread that calls it, and refuses any other number of threads than
    the pool's. And in the main thread, it would swallow a Ctrl-C that arrives at a checkpoint.
    """
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(highs.run).result()
        except BaseException:
            highs.cbMipInterrupt.subscribe(lambda event: event.interrupt())
            raise


def _checked(status: Any, what: str) -> None:
    """Raise if a call to HiGHS failed, since HiGHS reports faults by its return status alone."""
    if status.name == "kError":
        raise RuntimeError(f"HiGHS refused {what}")
