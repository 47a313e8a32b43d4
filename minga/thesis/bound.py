"""The `free_quotas` bound, by each of the thesis's three methods."""

import logging
import math
from dataclasses import replace

from minga.effort import WORK
from minga.errors import NoPlanError
from minga.hospital import Hospital
from minga.params import Params
from minga.solvers.engine import Outcome
from minga.solvers.memory import require_memory
from minga.thesis.lagrangian import lagrangian_bounds
from minga.thesis.limits import ThesisLimits
from minga.thesis.model import WholeModel, ceiling
from minga.thesis.size import whole_model_size
from minga.thesis.whole import NO_SOLUTION
from minga.valuation import Valuation

log = logging.getLogger(__name__)


def thesis_bound(hospital: Hospital, reached: float, params: Params) -> float:
    """No plan exceeds this, whatever its box counts. `reached` is a known plan's total value.

    Raises UsageError where the model would not fit in memory.
    """
    method = params.bounds.free_quotas
    limits = ThesisLimits(WORK[params.solver.effort].nodes, relaxed=method == "lp")
    if method == "corridors":
        raise ValueError("the thesis's bounds are lp, lagrangian and exact")
    size = whole_model_size(hospital, params)
    require_memory(f"The model of bounds.free_quotas: {method}", size, params)
    log.info("Bounding the whole model (%s)", method)
    if method == "lagrangian":
        bound = min(lagrangian_bounds(hospital, reached, params, limits))
    else:
        bound = whole_outcome(hospital, params, limits).bound
    if bound == -math.inf:
        raise NoPlanError([NO_SOLUTION], proven=True)
    return min(bound, ceiling(Valuation(hospital, params)))


def whole_outcome(hospital: Hospital, params: Params, limits: ThesisLimits) -> Outcome:
    """Solve (P), or its linear relaxation."""
    model = WholeModel(hospital, params)
    value = model.value()
    if limits.relaxed:
        model.relax()
    outcome = model.maximise(value, params.solver.name, limits)
    outcome = replace(outcome, bound=min(outcome.bound, ceiling(model.valuation)))
    if limits.relaxed or outcome.value is None:
        return outcome
    return replace(outcome, value=model.plan_value())
