"""The `free_quotas` bound, by each of the thesis's three methods."""

import logging
import math
from dataclasses import replace

from minga.domain import Hospital
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS, SolveResult, require_memory
from minga.whole_model.lagrangian import lagrangian_bounds
from minga.whole_model.limits import WholeModelLimits
from minga.whole_model.model import WholeModel, ceiling
from minga.whole_model.size import whole_model_size
from minga.whole_model.solve import NO_SOLUTION

log = logging.getLogger(__name__)


def thesis_bound(hospital: Hospital, reached: float, params: Params) -> float:
    """No plan exceeds this, whatever its box counts. `reached` is a known plan's total value.

    Raises UsageError where the model would not fit in memory.
    """
    method = params.bounds.free_quotas
    limits = WholeModelLimits(BUDGETS[params.solver.effort].nodes, relaxed=method == "lp")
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


def whole_outcome(hospital: Hospital, params: Params, limits: WholeModelLimits) -> SolveResult:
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
