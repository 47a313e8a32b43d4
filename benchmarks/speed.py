"""Time to a 0.5% agenda gap: Minga's search against stage two as printed."""

import math
import time
from dataclasses import replace
from itertools import count

from benchmarks.generate import generate
from benchmarks.page import table
from benchmarks.printed import Progress, solve_printed
from minga.params import Params, SolverName, SolverParams
from minga.planning.agenda import greedy_start, steps
from minga.planning.agenda.state import SearchState
from minga.planning.corridors import distribute
from minga.planning.score import score
from minga.rules import Valuation
from minga.schedule import AgendaProblem, layout_problem

GAP = 0.005
SPEEDUP = 100


def measure() -> str:
    """Time both methods to the same gap from the same start, and return Markdown."""
    seed, problem = _first_with_a_start()
    start = greedy_start(problem)
    for solver in ("highs", "cplex"):  # Neither side's time includes loading its code.
        _decomposed(problem, solver)
    ours, on_cplex = _decomposed(problem, "highs"), _decomposed(problem, "cplex")
    (on, size), (off, _) = (
        solve_printed(start, p, GAP, SPEEDUP * ours.seconds) for p in (True, False)
    )
    methods = {
        "Minga, HiGHS": ours,
        "Minga, CPLEX": on_cplex,
        "as printed, HiGHS, presolve on": on[-1],
        "as printed, HiGHS, presolve off": off[-1],
    }
    rows = [_row(method, point, ours.bound) for method, point in methods.items()]
    best = min(on[-1], off[-1], key=lambda point: (point.gap > GAP, point.seconds))
    speedup = best.seconds / ours.seconds
    found = f"{'more than ' if best.gap > GAP else ''}{math.floor(speedup)} times"
    good = [step.seconds for step in on + off if step.value >= (1 - GAP) * ours.bound]
    unproven = "The printed model never held an agenda within 0.5% of Minga's bound."
    held = f"more than {SPEEDUP} times"
    if good:
        held = f"{math.floor(min(good) / ours.seconds)} times"
        unproven = (
            f"The printed model first held an agenda within 0.5% of Minga's bound after "
            f"{min(good):.0f} s."
        )
    lead = (
        f"Minga proves its gap {found} sooner. Its lead is {held} if the printed model need "
        "only hold such an agenda."
    )
    return "\n\n".join(
        (
            f"Seed {seed}, the first from 10 on whose greedy start seats everyone. That start is "
            f"worth {start.value():,.0f}, {1 - start.value() / ours.bound:.2%} below the bound. "
            f"The printed model has {size}.",
            table(("method", "time", "value", "own bound", "gap to Minga's bound"), rows),
            f"{unproven} With Minga's method, HiGHS takes "
            f"{ours.seconds / on_cplex.seconds:.2f} times as long as CPLEX.",
            lead if ours.gap <= GAP else "Minga did not prove a 0.5% gap.",
        )
    )


def _first_with_a_start() -> tuple[int, AgendaProblem]:
    for seed in count(10):
        hospital, params = generate(seed), Params()
        layouts = distribute(hospital, score(hospital, params).counts, params)
        problem = layout_problem(hospital, layouts.candidates[0], params)
        if not greedy_start(problem).stranded():
            break
    return seed, problem


def _decomposed(problem: AgendaProblem, solver: SolverName) -> Progress:
    """Time the agenda stage's own steps, from the greedy start to the proof of the gap."""
    params = Params(solver=SolverParams(name=solver, target_gap=GAP))
    schedule = greedy_start(replace(problem, valuation=Valuation(problem.hospital, params)))
    search, began = SearchState(schedule), time.perf_counter()
    steps.value_search(search)
    steps.value_mips(search)
    return Progress(time.perf_counter() - began, schedule.value(), search.prices.bound)


def _row(method: str, point: Progress, bound: float) -> tuple[str, ...]:
    return (
        method,
        f"stopped at {point.seconds:.1f} s" if point.gap > GAP else f"{point.seconds:.1f} s",
        f"{point.value:,.0f}",
        f"{point.bound:,.0f}" if math.isfinite(point.bound) else "none yet",
        f"{1 - point.value / bound:.2%}",
    )
