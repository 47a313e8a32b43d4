"""Says why there is no plan, and what small changes would give one."""

import logging

from minga.domain import Hospital
from minga.errors import NoPlanError, NoRepairError
from minga.params import Params
from minga.questions.no_plan.conflict import find_conflict
from minga.questions.no_plan.remedies import find_remedies
from minga.questions.no_plan.trials import quick_case
from minga.solvers import stopped_early
from minga.translation import message

log = logging.getLogger(__name__)


def explain(error: NoPlanError, hospital: Hospital, params: Params) -> NoPlanError:
    """Return the error again, with a small set of facts that conflict and confirmed remedies."""
    if isinstance(error, NoRepairError) or error.remedies is not None or error.stopped_early:
        return error
    log.info(message("Looking for the cause, and for small changes that would give a plan"))
    case = quick_case(hospital, params)
    conflict = find_conflict(case, error.facts, error.proven)
    remedies = find_remedies(case, conflict.restrictions, conflict.proven)
    if stopped_early():
        return NoPlanError(conflict.facts, conflict.proven, remedies or None, stopped_early=True)
    return NoPlanError(conflict.facts, conflict.proven, remedies)
