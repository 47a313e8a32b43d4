"""Divides box counts among the corridors for the most value, by the method that suits the size."""

import math
from collections.abc import Mapping

from minga.params import Params
from minga.planning.corridors.annealing import LayoutAnnealing
from minga.planning.corridors.campus import improve_in_parts, is_large
from minga.planning.corridors.corridor_data import (
    Corridor,
    CorridorCounts,
    exact_ranges,
    has_more_binaries,
    layout_value,
)
from minga.planning.corridors.exact import Division, divide_exactly
from minga.planning.corridors.faults import keeps_rules
from minga.planning.corridors.greedy import greedy_corridor_counts
from minga.planning.corridors.team_bound import bounds_by_team, team_bound, total_bound
from minga.rules import Valuation
from minga.solvers import BUDGETS, out_of_time, worker_threads

QUICK_BINARIES = 750
"""Up to this many, the exact model is as quick as any other way to a proven optimum."""
HEATS = (0.25, 0.5, 1.0, 3.0, 1.5, 2.0)
"""Each run's first temperature, in what one owner adds to a pair of boxes."""
CORRIDORS_FOR_ALL_RUNS = 20
"""With more, the runs are fewer in proportion."""


def divide_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> Division:
    """Find the best counts per corridor, and a bound on their value.

    A small model is solved at once. Else annealing comes first, and often reaches `team_bound`.
    Where it does not, the model goes on from its result: in parts on a campus, and else whole.
    """
    if not has_more_binaries(corridors, exact_ranges(counts), QUICK_BINARIES):
        solved = divide_exactly(valuation, corridors, counts, params)
        if _reaches(valuation, solved.corridor_counts, solved.bound):
            return solved
        if solved.corridor_counts:
            bound = min(solved.bound, team_bound(valuation, corridors, counts, params))
            return Division(solved.corridor_counts, bound)
    by_team = bounds_by_team(valuation, corridors, counts, params)
    bound = total_bound(valuation, corridors, by_team)
    found = _annealed(valuation, corridors, counts, bound, params)
    if large := is_large(corridors, counts):
        found = improve_in_parts(valuation, corridors, found, by_team, params)
    valid = found if keeps_rules(valuation, corridors, found) else None
    if valid and (large or _reaches(valuation, valid, bound)):
        return Division(valid, bound)
    solved = divide_exactly(valuation, corridors, counts, params, valid)
    return Division(solved.corridor_counts or valid, min(solved.bound, bound))


def _reaches(valuation: Valuation, found: CorridorCounts | None, bound: float) -> bool:
    return (layout_value(valuation, found) if found else -math.inf) >= bound - 1e-3


def _annealed(
    valuation: Valuation,
    corridors: list[Corridor],
    counts: Mapping[str, int],
    bound: float,
    params: Params,
) -> CorridorCounts:
    """Anneal the greedy layout afresh, two runs at a time, until one reaches the bound.

    Many short runs beat a long one, but less so the more corridors there are. The best result may
    still break a rule.
    """
    values, budget = valuation.values, BUDGETS[params.solver.effort]
    annealing = LayoutAnnealing(valuation, corridors)
    start = best = greedy_corridor_counts(valuation, corridors, counts)

    def anneal(turn: int) -> CorridorCounts:
        temperature = (values.same_owner - values.other_owners) * HEATS[turn % len(HEATS)]
        return annealing.run(start, budget.exchanges, temperature, (params.solver.seed, turn))

    def rank(found: CorridorCounts) -> tuple[bool, float]:
        return keeps_rules(valuation, corridors, found), layout_value(valuation, found)

    pairs = max(
        budget.layouts * CORRIDORS_FOR_ALL_RUNS // max(len(corridors), CORRIDORS_FOR_ALL_RUNS), 1
    )
    with worker_threads(2) as cores:
        for turn in range(0, 2 * pairs, 2):
            best = max(*cores.map(anneal, (turn, turn + 1)), best, key=rank)
            if rank(best) >= (True, bound - 1e-3) or out_of_time():
                break
    return best
