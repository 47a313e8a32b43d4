"""Solves stage one exactly, for given box counts or for the nearest that have a layout."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.corridors.corridor_data import (
    Corridor,
    CorridorCounts,
    exact_ranges,
    free_ranges,
)
from minga.planning.corridors.model import CorridorModel
from minga.rules import Valuation
from minga.solvers import PyomoModel, solver_limits
from minga.translation import message


@dataclass(frozen=True)
class Division:
    """How box counts are best divided among the corridors, as far as a search found."""

    corridor_counts: CorridorCounts | None
    """None if no way was found."""
    bound: float
    """No division is worth more."""


def divide_exactly(
    valuation: Valuation,
    corridors: list[Corridor],
    counts: Mapping[str, int],
    params: Params,
    start: CorridorCounts | None = None,
) -> Division:
    """Divide these counts among the corridors for the most value, by the exact model."""
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    if start:
        model.start_from_counts(start)
    result = model.maximise(model.value(), params.solver.name, solver_limits(params))
    return Division(None if result.value is None else model.corridor_counts(), result.bound)


def nearest_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts:
    """Divide the boxes among the corridors, changing the counts as little as the rules need."""
    model = nearest_model(valuation, corridors, counts, params)
    nearest = {name: round(model.value_of(model.total(name))) for name in counts}
    best = divide_exactly(valuation, corridors, nearest, params)
    return best.corridor_counts or model.corridor_counts()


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
