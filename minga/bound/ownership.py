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
    limits,
)
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS


def bound_for_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """The exact model's dual bound. On a campus, each team is placed as if it were alone."""
    if not is_large(corridors, counts):
        model = CorridorModel(valuation, corridors, exact_ranges(counts))
        outcome = model.maximise(model.value(), params.solver.name, limits(params))
        if outcome.value is not None and outcome.bound - outcome.value < 1e-3:
            return outcome.bound
        return min(outcome.bound, team_bound(valuation, corridors, counts, params))
    return team_bound(valuation, corridors, counts, params)


def team_bound(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """Only pairs within a team, the specialties that `together` links, add to the base value."""
    base = valuation.values.other_owners
    bound = base * sum(corridor.size**2 for corridor in corridors)
    for names in _teams(valuation):
        team = {name: counts[name] for name in names}
        undivided = valuation.corridor_value(team) - base * sum(team.values()) ** 2
        if not any(_holds(corridor, corridors, team) for corridor in corridors):
            model = CorridorModel(valuation, corridors, exact_ranges(team), fill=False)
            alone = model.maximise(model.value(), params.solver.name, limits(params)).bound
            undivided = min(undivided, alone)
        bound += undivided
    return bound


def bound_for_free_counts(valuation: Valuation, corridors: list[Corridor], params: Params) -> float:
    """The bound by numbers of owners, and the exact model's too where the effort pays for it."""
    bound, ranges = owner_count_bound(valuation, corridors), free_ranges(valuation)
    if count_binaries(corridors, ranges) > BUDGETS[params.solver.effort].free_count_binaries:
        return bound
    model = CorridorModel(valuation, corridors, ranges)
    return min(bound, model.maximise(model.value(), params.solver.name, limits(params)).bound)


def owner_count_bound(valuation: Valuation, corridors: list[Corridor]) -> float:
    """Each specialty that must own a box adds an owner to some corridor: spread them best."""
    needy = sum(fewest > 0 for fewest, _ in free_ranges(valuation).values())
    best = {0: 0.0}
    for corridor in corridors:
        worths = [
            (owners, _most_with_owners(valuation, corridor.size, owners))
            for owners in range(max(len(corridor.fixed), 1), corridor.size + 1)
        ]
        reached: dict[int, float] = {}
        for (placed, value), (owners, worth) in product(best.items(), worths):
            total = min(placed + owners, needy)
            reached[total] = max(reached.get(total, -math.inf), value + worth)
        best = reached
    return best[needy]


def _most_with_owners(valuation: Valuation, size: int, owners: int) -> float:
    """A corridor's value is convex in any transfer between two owners, so it peaks where all but
    one have a single box. Each is given as many partners as any specialty has."""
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


def _holds(corridor: Corridor, corridors: list[Corridor], team: Mapping[str, int]) -> bool:
    """Whether the whole team may well fit here. If wrongly so, the bound is only looser."""
    fixed = sum(corridor.fixed[name] for name in team)
    if fixed < sum(other.fixed[name] for other in corridors for name in team):
        return False
    reserved = sum(len(boxes) for owners, boxes in corridor.reserved if set(owners) & set(team))
    return sum(team.values()) <= fixed + reserved + len(corridor.plain)
