"""A plan from (P), which chooses the box counts, the layout and the agenda at once."""

import logging
import math

from minga.domain import Hospital, Layouts
from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.whole_model.limits import WholeModelLimits
from minga.planning.whole_model.model import WholeModel, ceiling
from minga.planning.whole_model.size import whole_model_size
from minga.solvers import BUDGETS, require_memory
from minga.translation import message

log = logging.getLogger(__name__)

NO_SOLUTION = message(
    "The whole model has no solution: no owners of the boxes let every doctor be seated."
)


def solve_whole_model(hospital: Hospital, params: Params) -> Layouts:
    """Solve the whole model (P), and return its layout with its agenda.

    Raises UsageError where (P) would not fit in memory, and NoPlanError.
    """
    require_memory(
        message("The model of corridors.method: whole"), whole_model_size(hospital, params), params
    )
    log.info(message("Solving the whole model"))
    model, nodes = WholeModel(hospital, params), BUDGETS[params.solver.effort].nodes
    result = model.maximise(model.value(), params.solver.name, WholeModelLimits(nodes))
    if result.infeasible:
        raise NoPlanError([NO_SOLUTION], proven=True)
    if result.value is None:
        fact = message(
            "The whole model found no solution within its limits. Raise solver.effort, or set "
            "corridors.method to exact."
        )
        raise NoPlanError([fact], proven=False)
    layout, agenda, value = model.preassignment(), model.agenda(), model.plan_value()
    bound = min(result.bound, ceiling(model.valuation))
    if math.isclose(value, bound, rel_tol=1e-7, abs_tol=1e-3):
        return Layouts((layout,), (), agenda)
    note = message(
        "The whole model was stopped before it proved its plan the best. Its gap was {value:.2%}.",
        value=1 - value / bound,
    )
    return Layouts((layout,), (note,), agenda)
