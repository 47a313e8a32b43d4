"""Layouts in which a further owner's presence meets `together`, or a pinned doctor's need."""

from collections.abc import Mapping

from minga.domain import Preassignment
from minga.params import Params
from minga.planning.corridors.corridor_data import (
    Corridor,
    CorridorCounts,
    exact_ranges,
    layout_value,
    list_corridors,
)
from minga.planning.corridors.exact import nearest_model
from minga.planning.corridors.faults import keeps_rules
from minga.planning.corridors.model import CorridorModel
from minga.planning.corridors.rank_layouts import rank_by_bound, ranked_variants
from minga.rules import Valuation
from minga.solvers import solver_limits


def with_needed_owners(
    valuation: Valuation, counts: Mapping[str, int], params: Params
) -> list[Corridor]:
    """List the corridors, with the fewest further owners that let the counts change least.

    Raises NoPlanError.
    """
    corridors = list_corridors(valuation, sharing=True)
    return nearest_model(valuation, corridors, counts, params).joined_corridors()


def with_shared_layouts(
    valuation: Valuation,
    counts: Mapping[str, int],
    corridor_counts: CorridorCounts,
    layouts: tuple[Preassignment, ...],
    params: Params,
) -> tuple[Preassignment, ...]:
    """Add the layouts that gain by letting partners meet in a shared box, and rank them all.

    Partners who meet so need not split their own boxes.
    """
    corridors = list_corridors(valuation, sharing=True)
    if not any(corridor.vacancies for corridor in corridors):
        return layouts
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    if keeps_rules(valuation, list_corridors(valuation), corridor_counts):  # With no sharing.
        model.start_from_counts(corridor_counts)
    result = model.maximise(
        model.value() - model.further_owner_cost(), params.solver.name, solver_limits(params)
    )
    if result.value is None or result.value <= layout_value(valuation, corridor_counts) + 1e-6:
        return layouts
    shared = ranked_variants(
        valuation, model.joined_corridors(), counts, model.corridor_counts(), params
    )
    return rank_by_bound(valuation, [*layouts, *shared], params)
