"""Layouts chosen together with an agenda, by the whole model, where the hospital is small."""

from collections.abc import Mapping
from typing import Any

from minga.domain import Baseline, Hospital, Preassignment
from minga.params import Params
from minga.planning.corridors.corridor_data import exact_ranges, free_ranges
from minga.planning.corridors.exact import boxes_moved
from minga.planning.whole_model import WholeModel, count_consultation_variables
from minga.rules import Valuation
from minga.solvers import SolveResult, out_of_time, solver_limits

MOST_TO_OPTIMISE = 250
MOST_TO_DECIDE = 6000
"""Consultation variables up to which (P) is solved for its value, or only for a solution."""


def optimal_layout(
    hospital: Hospital, counts: Mapping[str, int], params: Params
) -> Preassignment | None:
    """Find the best plan's layout for these counts. None unless tiny and solved to the end."""
    if count_consultation_variables(hospital) > MOST_TO_OPTIMISE or out_of_time():
        return None
    model = WholeModel(hospital, params, exact_ranges(counts))
    value = model.preassignment_value() + model.agenda_value()
    result = model.maximise(value, params.solver.name, solver_limits(params))
    solved = result.value is not None and result.bound - result.value < 1e-3
    return model.preassignment() if solved else None


def any_plan(
    hospital: Hospital, counts: Mapping[str, int], params: Params, baseline: Baseline | None = None
) -> tuple[WholeModel, SolveResult] | None:
    """Search all layouts for a plan whose counts are nearest to these. None if too large.

    With a baseline, the plan changes the fewest of its owners.
    """
    if count_consultation_variables(hospital) > MOST_TO_DECIDE:
        return None
    model = WholeModel(hospital, params, free_ranges(Valuation(hospital, params)))
    moved = boxes_moved(model, {name: model.total(name) for name in counts}, counts)
    if baseline:
        moved += further_owners_changed(model, baseline)
        moved += 4 * len(hospital.boxes) * first_owners_changed(model, baseline)
    return model, model.maximise(-moved, params.solver.name, solver_limits(params))


def first_owners_changed(model: WholeModel, baseline: Baseline) -> Any:
    """Express how many boxes have another first owner than in a baseline."""
    old = baseline.preassignment.owners
    return sum(
        1 - owners.get(old[box.name][0], 0)
        for box, owners in model.first_owner.items()
        if old.get(box.name)
    )


def further_owners_changed(model: WholeModel, baseline: Baseline) -> Any:
    """Express how many further owners come or go, against a baseline."""
    old = baseline.preassignment.owners
    return sum(
        1 - owns if name in old.get(box.name, ())[1:] else owns
        for box, owners in model.further_owner.items()
        for name, owns in owners.items()
    )
