"""Bounds on the pre-assignment's value, for given counts and for free ones."""

from collections.abc import Mapping

import numpy as np

from minga.params import Params
from minga.planning.corridors import (
    Corridor,
    CorridorModel,
    divide_counts,
    free_ranges,
    has_more_binaries,
    is_large,
    team_bound,
)
from minga.rules import Valuation
from minga.solvers import BUDGETS, SolverLimits

NODE_DIVISOR = 20
"""The bound for free counts is only for comparison with the thesis, so it gets few nodes."""


def bound_for_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> float:
    """Bound the value of any layout with these counts, where stage one has not done so already."""
    if is_large(corridors, counts):
        return team_bound(valuation, corridors, counts, params)
    return divide_counts(valuation, corridors, counts, params).bound


def bound_for_free_counts(valuation: Valuation, corridors: list[Corridor], params: Params) -> float:
    """Bound the value of any layout, whatever its counts.

    It takes `owner_count_bound`, and the exact model's bound too where the effort pays for it.
    """
    bound, ranges = owner_count_bound(valuation, corridors), free_ranges(valuation)
    if has_more_binaries(corridors, ranges, BUDGETS[params.solver.effort].free_count_binaries):
        return bound
    model = CorridorModel(valuation, corridors, ranges)
    limits = SolverLimits(BUDGETS[params.solver.effort].nodes // NODE_DIVISOR)
    return min(bound, model.maximise(model.value(), params.solver.name, limits).bound)


def owner_count_bound(valuation: Valuation, corridors: list[Corridor]) -> float:
    """Bound the layout's value by the number of owners in each corridor.

    Each specialty that must own a box adds an owner to some corridor, and a dynamic program spreads
    them best.
    """
    must_own = sum(fewest > 0 for fewest, _ in free_ranges(valuation).values())
    partners = max(map(len, valuation.together_with.values()), default=0)
    best = np.full(must_own + 1, -np.inf)  # By the least number of owners placed.
    best[0], needed = 0.0, np.arange(must_own + 1)
    for corridor in corridors:
        choices = [
            best[np.maximum(needed - owners, 0)]
            + _most_with_owners(valuation, corridor.size, owners, partners)
            for owners in range(max(len(corridor.fixed), 1), corridor.size + 1)
        ]
        best = np.max(choices, axis=0)
    return float(best[must_own])


def _most_with_owners(valuation: Valuation, size: int, owners: int, partners: int) -> float:
    """Bound the value of a corridor of this size with this many owners.

    A corridor's value is convex in any transfer between two owners, so it peaks where all but one
    have a single box. Each is given as many `partners` as any specialty has.
    """
    values, singles = valuation.values, owners - 1
    largest = size - singles
    with_largest = min(partners, singles)
    among_singles = (singles * min(partners, singles) - with_largest) // 2
    pairs = with_largest * largest + min(among_singles, len(valuation.together) - with_largest)
    return (
        values.other_owners * size**2
        + (values.same_owner - values.other_owners) * (largest**2 + singles)
        + (values.together_owners - values.other_owners) * 2 * pairs
    )
