"""The `free_quotas` bound, by each of the thesis's three methods."""

import logging
import math
from dataclasses import replace

from minga.domain import Hospital
from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.whole_model.lagrangian import lagrangian_bounds
from minga.planning.whole_model.limits import WholeModelLimits
from minga.planning.whole_model.model import WholeModel, ceiling
from minga.planning.whole_model.size import whole_model_size
from minga.planning.whole_model.solve import NO_SOLUTION
from minga.rules import Valuation
from minga.solvers import BUDGETS, SolveResult, require_memory
from minga.translation import message

log = logging.getLogger(__name__)


def thesis_bound(hospital: Hospital, known_value: float, params: Params) -> float:
    """Bound every plan's value, whatever its box counts, by the method in `bounds.free_quotas`.

    `known_value` is a known plan's total value. Raises UsageError where the model would not fit in
    memory.
    """
    method = params.bounds.free_quotas
    limits = WholeModelLimits(BUDGETS[params.solver.effort].nodes, relaxed=method == "lp")
    if method == "corridors":
        raise ValueError("the thesis's bounds are lp, lagrangian and exact")
    size = whole_model_size(hospital, params)
    require_memory(
        message("The model of bounds.free_quotas: {method}", method=method), size, params
    )
    log.info(message("Bounding the whole model ({method})", method=method))
    if method == "lagrangian":
        bound = min(lagrangian_bounds(hospital, known_value, params, limits))
    else:
        bound = whole_model_result(hospital, params, limits).bound
    if bound == -math.inf:
        raise NoPlanError([NO_SOLUTION], proven=True)
    return min(bound, ceiling(Valuation(hospital, params)))


def whole_model_result(hospital: Hospital, params: Params, limits: WholeModelLimits) -> SolveResult:
    """Solve the whole model (P), or its linear relaxation, for its value and its bound alone."""
    model = WholeModel(hospital, params)
    value = model.value()
    if limits.relaxed:
        model.relax()
    result = model.maximise(value, params.solver.name, limits)
    result = replace(result, bound=min(result.bound, ceiling(model.valuation)))
    if limits.relaxed or result.value is None:
        return result
    return replace(result, value=model.plan_value())
