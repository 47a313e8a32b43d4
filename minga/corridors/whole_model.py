"""Layouts chosen together with an agenda, by the whole model, where the hospital is small."""

from collections.abc import Mapping

from minga.corridors.corridor_data import exact_ranges, free_ranges
from minga.corridors.exact import boxes_moved
from minga.domain import Hospital, Preassignment
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import SolveResult, solver_limits
from minga.whole_model import WholeModel, count_consultation_variables

MOST_TO_OPTIMISE = 250
MOST_TO_DECIDE = 6000
"""Consultation variables up to which (P) is solved for its value, or only for a solution."""


def optimal_layout(
    hospital: Hospital, counts: Mapping[str, int], params: Params
) -> Preassignment | None:
    """Find the best plan's layout for these counts. None unless tiny and solved to the end."""
    if count_consultation_variables(hospital) > MOST_TO_OPTIMISE:
        return None
    model = WholeModel(hospital, params, exact_ranges(counts))
    value = model.preassignment_value() + model.agenda_value()
    result = model.maximise(value, params.solver.name, solver_limits(params))
    solved = result.value is not None and result.bound - result.value < 1e-3
    return model.preassignment() if solved else None


def any_plan(
    hospital: Hospital, counts: Mapping[str, int], params: Params
) -> tuple[WholeModel, SolveResult] | None:
    """Search all layouts for a plan whose counts are nearest to these. None if too large."""
    if count_consultation_variables(hospital) > MOST_TO_DECIDE:
        return None
    model = WholeModel(hospital, params, free_ranges(Valuation(hospital, params)))
    moved = boxes_moved(model, {name: model.total(name) for name in counts}, counts)
    return model, model.maximise(-moved, params.solver.name, solver_limits(params))
