"""The best filling of the corridors for given counts, or for the nearest counts that have one."""

from collections.abc import Mapping
from typing import Any

from minga.corridors.corridor_data import Corridor, CorridorCounts, exact_ranges, free_ranges
from minga.corridors.model import CorridorModel
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS, PyomoModel, SolverLimits


def best_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts | None:
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    outcome = model.maximise(model.value(), params.solver.name, limits(params))
    return None if outcome.value is None else model.corridor_counts()


def nearest_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorCounts:
    """Move as few boxes between specialties as the rules on ownership need."""
    model = nearest_model(valuation, corridors, counts, params)
    nearest = {name: round(model.amount(model.total(name))) for name in counts}
    return best_corridor_counts(valuation, corridors, nearest, params) or model.corridor_counts()


def nearest_model(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> CorridorModel:
    """The model, solved for the counts nearest to these. Raises NoPlanError."""
    model = CorridorModel(valuation, corridors, free_ranges(valuation), valued=False)
    moved = boxes_moved(model, {name: model.total(name) for name in counts}, counts)
    outcome = model.maximise(-moved - model.reluctance(), params.solver.name, limits(params))
    if outcome.value is None:
        fact = "The boxes cannot be given owners that keep every rule on who may own them."
        raise NoPlanError([fact], proven=outcome.infeasible)
    return model


def boxes_moved(builder: PyomoModel, totals: Mapping[str, Any], counts: Mapping[str, int]) -> Any:
    """At least the number of boxes that specialties lose, compared with `counts`."""
    losses = {name: builder.model.amounts.add() for name in counts}
    for name, lost in losses.items():
        builder.require(lost >= counts[name] - totals[name])
    return sum(losses.values())


def limits(params: Params) -> SolverLimits:
    return SolverLimits(BUDGETS[params.solver.effort].nodes)
