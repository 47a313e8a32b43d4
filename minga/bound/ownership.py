"""Bounds on the pre-assignment's value, for given counts and for free ones."""

import math
from collections.abc import Mapping
from itertools import product

from minga.corridors import (
    Corridor,
    CorridorModel,
    count_binaries,
    exact_ranges,
    free_ranges,
    is_large,
)
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS, solver_limits


def bound_for_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """Bound the value of any layout with these counts, by the exact model's dual bound.

    On a campus, or where the model is not solved to the end, `team_bound` serves.
    """
    if not is_large(corridors, counts):
        model = CorridorModel(valuation, corridors, exact_ranges(counts))
        result = model.maximise(model.value(), params.solver.name, solver_limits(params))
        if result.value is not None and result.bound - result.value < 1e-3:
            return result.bound
        return min(result.bound, team_bound(valuation, corridors, counts, params))
    return team_bound(valuation, corridors, counts, params)


def team_bound(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """Bound the layout's value by placing each team as if it were alone.

    A team is the specialties that `together` links. Only pairs within one add to the base value.
    """
    base = valuation.values.other_owners
    bound = base * sum(corridor.size**2 for corridor in corridors)
    for names in _teams(valuation):
        team = {name: counts[name] for name in names}
        undivided = valuation.corridor_value(team) - base * sum(team.values()) ** 2
        if not any(_may_fit(corridor, corridors, team) for corridor in corridors):
            model = CorridorModel(valuation, corridors, exact_ranges(team), fill=False)
            alone = model.maximise(model.value(), params.solver.name, solver_limits(params)).bound
            undivided = min(undivided, alone)
        bound += undivided
    return bound


def bound_for_free_counts(valuation: Valuation, corridors: list[Corridor], params: Params) -> float:
    """Bound the value of any layout, whatever its counts.

    It takes `owner_count_bound`, and the exact model's bound too where the effort pays for it.
    """
    bound, ranges = owner_count_bound(valuation, corridors), free_ranges(valuation)
    if count_binaries(corridors, ranges) > BUDGETS[params.solver.effort].free_count_binaries:
        return bound
    model = CorridorModel(valuation, corridors, ranges)
    return min(
        bound, model.maximise(model.value(), params.solver.name, solver_limits(params)).bound
    )


def owner_count_bound(valuation: Valuation, corridors: list[Corridor]) -> float:
    """Bound the layout's value by the number of owners in each corridor.

    Each specialty that must own a box adds an owner to some corridor, and a dynamic program spreads
    them best.
    """
    must_own = sum(fewest > 0 for fewest, _ in free_ranges(valuation).values())
    best = {0: 0.0}
    for corridor in corridors:
        choices = [
            (owners, _most_with_owners(valuation, corridor.size, owners))
            for owners in range(max(len(corridor.fixed), 1), corridor.size + 1)
        ]
        extended: dict[int, float] = {}
        for (placed, value), (owners, added) in product(best.items(), choices):
            total = min(placed + owners, must_own)
            extended[total] = max(extended.get(total, -math.inf), value + added)
        best = extended
    return best[must_own]


def _most_with_owners(valuation: Valuation, size: int, owners: int) -> float:
    """Bound the value of a corridor of this size with this many owners.

    A corridor's value is convex in any transfer between two owners, so it peaks where all but one
    have a single box. Each is given as many partners as any specialty has.
    """
    values, singles = valuation.values, owners - 1
    largest = size - singles
    partners = max(map(len, valuation.together_with.values()), default=0)
    with_largest = min(partners, singles)
    among_singles = (singles * min(partners, singles) - with_largest) // 2
    pairs = with_largest * largest + min(among_singles, len(valuation.together) - with_largest)
    return (
        values.other_owners * size**2
        + (values.same_owner - values.other_owners) * (largest**2 + singles)
        + (values.together_owners - values.other_owners) * 2 * pairs
    )


def _teams(valuation: Valuation) -> list[list[str]]:
    """Group the specialties that `together` links, directly or through others."""
    import networkx  # Slow to import.

    graph = networkx.Graph(valuation.together)
    graph.add_nodes_from(valuation.specialties)
    return sorted(map(sorted, networkx.connected_components(graph)))


def _may_fit(corridor: Corridor, corridors: list[Corridor], team: Mapping[str, int]) -> bool:
    """Tell whether the whole team may well fit here. If wrongly so, the bound is only looser."""
    fixed = sum(corridor.fixed[name] for name in team)
    if fixed < sum(other.fixed[name] for other in corridors for name in team):
        return False
    reserved = sum(len(boxes) for owners, boxes in corridor.reserved if set(owners) & set(team))
    return sum(team.values()) <= fixed + reserved + len(corridor.plain)
