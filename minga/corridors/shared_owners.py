"""Layouts in which a further owner's presence meets `together`, or a pinned doctor's need."""

from collections.abc import Mapping

from minga.corridors.corridor_data import Corridor, CorridorCounts, exact_ranges, list_corridors
from minga.corridors.exact import limits, nearest_model
from minga.corridors.model import CorridorModel
from minga.corridors.rank_layouts import by_promise, promising_layouts
from minga.domain import Preassignment
from minga.params import Params
from minga.rules import Valuation


def with_needed_owners(
    valuation: Valuation, counts: Mapping[str, int], params: Params
) -> list[Corridor]:
    """The corridors, with the fewest further owners that let the counts change least.

    Raises NoPlanError.
    """
    corridors = list_corridors(valuation, sharing=True)
    return nearest_model(valuation, corridors, counts, params).joined_corridors()


def with_freer_layouts(
    valuation: Valuation,
    counts: Mapping[str, int],
    corridor_counts: CorridorCounts,
    layouts: tuple[Preassignment, ...],
    params: Params,
) -> tuple[Preassignment, ...]:
    """Partners who meet in a shared box need not split their own. Add the layouts that gain so."""
    corridors = list_corridors(valuation, sharing=True)
    if not any(corridor.vacancies for corridor in corridors):
        return layouts
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    outcome = model.maximise(model.value() - model.reluctance(), params.solver.name, limits(params))
    if outcome.value is None or outcome.value <= sum(
        map(valuation.corridor_value, corridor_counts.values())
    ):
        return layouts
    freer = promising_layouts(
        valuation, model.joined_corridors(), counts, model.corridor_counts(), params
    )
    return by_promise(valuation, [*layouts, *freer], params)
