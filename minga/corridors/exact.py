"""Solves stage one exactly, for given box counts or for the nearest that have a layout."""

from collections.abc import Mapping
from typing import Any

from minga.corridors.corridor_data import Corridor, CorridorCounts, exact_ranges, free_ranges
from minga.corridors.model import CorridorModel
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import PyomoModel, solver_limits
from minga.translation import message


def best_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts | None:
    """Divide these counts among the corridors for the most value. None if no way was found."""
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    result = model.maximise(model.value(), params.solver.name, solver_limits(params))
    return None if result.value is None else model.corridor_counts()


def nearest_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts:
    """Divide the boxes among the corridors, changing the counts as little as the rules need."""
    model = nearest_model(valuation, corridors, counts, params)
    nearest = {name: round(model.value_of(model.total(name))) for name in counts}
    return best_corridor_counts(valuation, corridors, nearest, params) or model.corridor_counts()


def nearest_model(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorModel:
    """Solve stage one for the counts nearest to these, and return the model. Raises NoPlanError."""
    model = CorridorModel(valuation, corridors, free_ranges(valuation), valued=False)
    moved = boxes_moved(model, {name: model.total(name) for name in counts}, counts)
    result = model.maximise(
        -moved - model.further_owner_cost(), params.solver.name, solver_limits(params)
    )
    if result.value is None:
        fact = message("The boxes cannot be given owners that keep every rule on who may own them.")
        raise NoPlanError([fact], proven=result.infeasible)
    return model


def boxes_moved(builder: PyomoModel, totals: Mapping[str, Any], counts: Mapping[str, int]) -> Any:
    """Build an expression that is at least the boxes that specialties lose against `counts`."""
    losses = {name: builder.model.amounts.add() for name in counts}
    for name, lost in losses.items():
        builder.require(lost >= counts[name] - totals[name])
    return sum(losses.values())
