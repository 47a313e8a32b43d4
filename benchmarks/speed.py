"""Time to a 0.5% agenda gap: Minga's small MIPs against stage two as printed."""

import math
import time
from itertools import count

from benchmarks.generate import generate
from benchmarks.page import marks, table
from benchmarks.printed import Standing, race
from minga.agenda.greedy import greedy_start
from minga.agenda.search import Search
from minga.corridors import distribute
from minga.effort import WORK
from minga.params import Params, SolverName, SolverParams
from minga.score import score
from minga.seating.pricing import find_prices
from minga.seating.problem import Problem, layout_problem

GAP = 0.005
LEAD = 100


def measure() -> str:
    seed, problem = _first_with_a_start()
    start = greedy_start(problem)
    ours = {"highs": _decomposed(problem, "highs"), "cplex": _decomposed(problem, "cplex")}
    bound, limit = ours["highs"].bound, LEAD * ours["highs"].seconds
    goal = (1 - GAP) * min(bound, find_prices(problem, ours["highs"].value, 1000).best.bound)
    (on, size), (off, _) = (race(start, presolve, goal, limit) for presolve in (True, False))
    rows = [
        _row("Minga, HiGHS", ours["highs"], bound),
        _row("Minga, CPLEX", ours["cplex"], bound),
        _row("as printed, HiGHS, presolve on", on, bound, stopped=on.value < goal),
        _row("as printed, HiGHS, presolve off", off, bound, stopped=off.value < goal),
    ]
    best = min((on, off), key=lambda standing: (standing.value < goal, standing.seconds))
    lead = best.seconds / ours["highs"].seconds
    reached = ours["highs"].value >= (1 - GAP) * bound
    found = f"{'more than ' * (best.value < goal)}{math.floor(lead)} times"
    return "\n\n".join(
        (
            f"Seed {seed}, the first from 10 on whose greedy start seats everyone. That start is "
            f"worth {start.value():,.0f}, {1 - start.value() / bound:.2%} below the bound. "
            f"The printed model has {size}.",
            table(("method", "time", "value", "own bound", "gap to Minga's bound"), rows),
            f"With Minga's method, HiGHS takes {ours['highs'].seconds / ours['cplex'].seconds:.2f} "
            "times as long as CPLEX.",
            marks([(f"at least {LEAD} times faster", found, reached and lead >= LEAD)]),
        )
    )


def _first_with_a_start() -> tuple[int, Problem]:
    for seed in count(10):
        hospital, params = generate(seed), Params()
        layouts = distribute(hospital, score(hospital, params).counts, params)
        problem = layout_problem(hospital, layouts.candidates[0], params)
        if not greedy_start(problem).stranded():
            break
    return seed, problem


def _decomposed(problem: Problem, solver: SolverName) -> Standing:
    """The agenda stage's own steps, timed from the greedy start to the proof of the gap."""
    seating, began = greedy_start(problem), time.perf_counter()
    prices = find_prices(problem, seating.value(), WORK["normal"].guiding_steps).best
    Search(seating, prices, SolverParams(name=solver, target_gap=GAP)).improve(300)
    return Standing(time.perf_counter() - began, seating.value(), prices.bound)


def _row(method: str, standing: Standing, bound: float, stopped: bool = False) -> tuple[str, ...]:
    return (
        method,
        f"{'stopped at ' * stopped}{standing.seconds:.1f} s",
        f"{standing.value:,.0f}",
        f"{standing.bound:,.0f}" if math.isfinite(standing.bound) else "none yet",
        f"{1 - standing.value / bound:.2%}",
    )
