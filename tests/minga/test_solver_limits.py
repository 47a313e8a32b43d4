"""A solve ends when its work or its time is spent, with a true bound and no proof."""

import math
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from minga.solvers import (
    PyomoModel,
    SolverLimits,
    deadline,
    new_model,
    out_of_time,
    solve_docplex,
    stop_flag,
    stopped_early,
    worker_threads,
)

ENDLESS = 10**9
ITEMS = 60
engines = pytest.mark.parametrize("solver", ["cplex", "highs"])


def market_split():
    """Seven equations that the even items solve. No engine finds a solution in years."""
    draw = random.Random(0)
    rows = [[draw.randrange(100) for _ in range(ITEMS)] for _ in range(7)]
    return [(weights, sum(weights[::2])) for weights in rows]


def in_docplex(solver, limits):
    model = new_model(solver)
    chosen = model.binary_var_list(ITEMS)
    model.add_constraints_([model.dot(chosen, row) == side for row, side in market_split()])
    model.maximize(model.sum(chosen))
    return solve_docplex(model, solver, limits, {})[0]


def in_pyomo(solver, limits, whole=True):
    builder = PyomoModel()
    chosen = [builder.model.binaries.add() for _ in range(ITEMS)]
    for row, side in market_split():
        builder.require(sum(w * x for w, x in zip(row, chosen, strict=True)) == side)
    if not whole:
        builder.relax()
    return builder.maximise(sum(chosen), solver, limits)


libraries = pytest.mark.parametrize("solve", [in_docplex, in_pyomo])


@engines
@libraries
def test_work_ends_a_solve_that_nodes_would_not_and_always_at_the_same_point(solver, solve):
    limits = SolverLimits(ENDLESS, work=0.2)
    result = solve(solver, limits)
    assert result.value is None
    assert ITEMS / 2 <= result.bound < ITEMS
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(solve, [solver] * 2, [limits] * 2)) == [result] * 2
    assert not stopped_early()


@engines
@libraries
@pytest.mark.parametrize("seconds", [0, 0.1])
def test_the_clock_ends_a_solve_which_then_proves_nothing_false(solver, solve, seconds):
    with deadline(seconds, seconds):
        result = solve(solver, SolverLimits(ENDLESS))
        assert stopped_early()
    assert result.value is None
    assert result.bound >= ITEMS / 2


@engines
def test_a_linear_program_that_is_cut_short_gives_no_bound(solver):
    solved = in_pyomo(solver, SolverLimits(0), whole=False)
    assert ITEMS / 2 < solved.value == solved.bound < ITEMS
    assert in_pyomo(solver, SolverLimits(0, work=1e-9), whole=False).bound == math.inf


def test_searches_for_a_first_plan_outlast_the_stage_and_threads_see_the_deadline():
    with deadline(0, 1e6):
        assert not out_of_time(essential=True)
        assert not stopped_early()
        with worker_threads(1) as threads:
            assert threads.submit(out_of_time).result()
        assert stopped_early()
        assert stop_flag()[0] == 1
    assert not (out_of_time() or stopped_early() or stop_flag()[0])


INTERRUPTED = """
import os, signal, sys, threading
from tests.minga.test_solver_limits import ENDLESS, SolverLimits, in_docplex
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
in_docplex(sys.argv[1], SolverLimits(0))  # So that the signal meets no import.
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    print(in_docplex(sys.argv[1], SolverLimits(ENDLESS)))
except KeyboardInterrupt:
    print("interrupted")
"""


@engines
@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_solve_as_an_interrupt_and_not_as_a_result(solver):
    command, checkout = [sys.executable, "-c", INTERRUPTED, solver], Path(__file__).parents[2]
    run = subprocess.run(command, cwd=checkout, capture_output=True, text=True, timeout=120)
    assert run.stdout == "interrupted\n", run.stderr
