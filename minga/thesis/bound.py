"""The `free_quotas` bound, by each of the thesis's three methods."""

import logging
import math

from minga.effort import WORK
from minga.errors import NoPlanError
from minga.hospital import Hospital
from minga.params import Params
from minga.solvers.engine import Limits, Outcome
from minga.solvers.memory import require_memory
from minga.thesis.lagrangian import lagrangian_bounds
from minga.thesis.model import WholeModel
from minga.thesis.size import whole_model_size
from minga.thesis.whole import NO_SOLUTION
from minga.valuation import Valuation

log = logging.getLogger(__name__)


def thesis_bound(hospital: Hospital, reached: float, params: Params) -> float:
    """No plan exceeds this, whatever its box counts. `reached` is a known plan's total value.

    Raises UsageError where the model would not fit in memory.
    """
    method, limits = params.bounds.free_quotas, Limits(WORK[params.solver.effort].nodes)
    if method == "corridors":
        raise ValueError("the thesis's bounds are lp, lagrangian and exact")
    size = whole_model_size(hospital, params)
    require_memory(f"The model of bounds.free_quotas: {method}", size, params)
    log.info("Bounding the whole model (%s)", method)
    if method == "lagrangian":
        bound = min(lagrangian_bounds(hospital, reached, params, limits))
    else:
        bound = whole_outcome(hospital, params, limits, relaxed=method == "lp").bound
    if bound == -math.inf:
        raise NoPlanError([NO_SOLUTION], proven=True)
    return min(bound, _ceiling(Valuation(hospital, params)))


def whole_outcome(hospital: Hospital, params: Params, limits: Limits, relaxed: bool) -> Outcome:
    """Solve (P), or its linear relaxation."""
    model = WholeModel(hospital, params)
    value = model.value()
    if relaxed:
        model.relax()
    return model.maximise(value, params.solver.name, limits)


def _ceiling(valuation: Valuation) -> float:
    """What 4.18, 4.19 and 4.22 allow by themselves: the bound where a solver proved none."""
    values = valuation.values
    pairs = sum(len(boxes) ** 2 for boxes in valuation.corridors.values())
    blocks = sum(
        valuation.weight(doctor)
        * (sum(len(day.blocks) for day in doctor.workdays) - doctor.procedure_blocks)
        for doctor in valuation.hospital.doctors
    )
    return values.same_owner * pairs + (values.own_box + values.own_corridor) * blocks
