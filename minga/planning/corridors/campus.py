"""Stage one where there are too many corridors for one MIP: a few corridors at a time."""

import logging
import random
from collections import Counter
from collections.abc import Mapping

from minga.params import Params
from minga.planning.corridors.corridor_data import (
    Corridor,
    CorridorCounts,
    exact_ranges,
    has_more_binaries,
)
from minga.planning.corridors.faults import corridor_faults, find_own_corridors, keeps_rules
from minga.planning.corridors.model import CorridorModel
from minga.planning.corridors.team_bound import Team, added_value
from minga.rules import Valuation
from minga.solvers import BUDGETS, SolverLimits, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)

MOST_BINARIES = 2000
"""Beyond this many, stage one and its bound are decomposed."""
CORRIDORS_PER_MIP = 5


def is_large(corridors: list[Corridor], counts: Mapping[str, int]) -> bool:
    """Tell whether stage one is too large for one MIP, and must be solved in parts."""
    many = has_more_binaries(corridors, exact_ranges(counts), MOST_BINARIES)
    return many and len(corridors) > CORRIDORS_PER_MIP


def improve_in_parts(
    valuation: Valuation,
    corridors: list[Corridor],
    corridor_counts: CorridorCounts,
    bounds: Mapping[Team, float],
    params: Params,
) -> CorridorCounts:
    """Solve again the corridors around each broken rule, then those of teams below their `bounds`.

    It gives up on a team after a few tries. A rule may stay broken.
    """
    log.info(message("Laying out {n} corridors in parts", n=len(corridors)))
    budget, draw = BUDGETS[params.solver.effort], random.Random(params.solver.seed)
    tries = Counter[Team]()
    for _ in range(budget.layouts * len(corridors) // 8):
        groups: list[tuple[Team, set[str]]] = [
            ((), names) for names in _around_faults(valuation, corridors, corridor_counts)
        ]
        if out_of_time(essential=bool(groups)):
            break
        if not groups:
            short = _around_short_teams(valuation, corridors, corridor_counts, bounds)
            groups = [(team, short[team]) for team in short if tries[team] < budget.layouts // 2]
        if not groups:
            break
        team, names = draw.choice(groups)
        tries[team] += 1
        part = [corridor for corridor in corridors if corridor.name in names]
        others = [corridor for corridor in corridors if corridor.name not in names]
        # What is split mostly needs a roomier corridor. Each try leaves more to chance.
        chance = tries[team] ** 2
        others.sort(key=lambda corridor: -len(corridor.plain) - chance * draw.random())
        part += others[: max(CORRIDORS_PER_MIP - len(part), 1)]
        solved = _solve_part(valuation, corridors, part, corridor_counts, params)
        corridor_counts = corridor_counts | solved
    return corridor_counts


def _around_faults(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> list[set[str]]:
    """List the sets of corridors within which a broken rule might be mended."""
    own_corridors = find_own_corridors(corridors, corridor_counts)
    pairs = [
        (own_corridors[first], own_corridors[second]) for first, second in valuation.rules.must_meet
    ]
    broken = [first | second for first, second in pairs if first.isdisjoint(second)]
    for corridor in corridors:
        if corridor_faults(valuation, corridor, corridor_counts[corridor.name]):
            wanted = [
                *corridor.required,
                *(name for names, _ in corridor.reserved for name in names),
            ]
            broken.append(
                {corridor.name}.union(*(own_corridors[name] for name in wanted[:CORRIDORS_PER_MIP]))
            )
    return broken


def _around_short_teams(
    valuation: Valuation,
    corridors: list[Corridor],
    corridor_counts: CorridorCounts,
    bounds: Mapping[Team, float],
) -> dict[Team, set[str]]:
    """Find the corridors of each team that is split so that it falls short of its bound."""
    own_corridors, groups = find_own_corridors(corridors, corridor_counts), {}
    for team, bound in bounds.items():
        places = set().union(*(own_corridors[name] for name in team))
        parts = ({n: corridor_counts[place].get(n, 0) for n in team} for place in sorted(places))
        if len(places) > 1 and sum(added_value(valuation, part) for part in parts) < bound - 1e-3:
            groups[team] = places
    return groups


def _solve_part(
    valuation: Valuation,
    corridors: list[Corridor],
    part: list[Corridor],
    corridor_counts: CorridorCounts,
    params: Params,
) -> CorridorCounts:
    """Lay out these corridors again with the specialties now in them. Empty if that loses."""
    counts = sum((Counter(corridor_counts[corridor.name]) for corridor in part), Counter[str]())
    outside = find_own_corridors(
        [corridor for corridor in corridors if corridor not in part], corridor_counts
    )
    met = [pair for pair in valuation.rules.must_meet if outside[pair[0]] & outside[pair[1]]]
    model = CorridorModel(valuation, part, exact_ranges(dict(sorted(counts.items()))), met=met)
    result = model.maximise(model.value(), params.solver.name, SolverLimits(200))
    if result.value is None:
        return {}
    solved = model.corridor_counts()
    if not keeps_rules(valuation, corridors, corridor_counts):
        return solved
    present = sum(valuation.corridor_value(corridor_counts[corridor.name]) for corridor in part)
    valid = keeps_rules(valuation, corridors, corridor_counts | solved)
    return solved if valid and result.value >= present - 1e-6 else {}
