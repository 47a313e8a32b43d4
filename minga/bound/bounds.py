"""Values that no plan can exceed."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from minga.agenda import find_prices, layout_problem
from minga.bound.any_layout import counts_problem
from minga.bound.ownership import bound_for_counts, bound_for_free_counts
from minga.corridors import first_counts, list_corridors
from minga.domain import Bounds, Doctor, Draft, Hospital
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS
from minga.whole_model import thesis_bound

log = logging.getLogger(__name__)

DOCTOR_DAYS_FOR_TWO_CORES = 1500
"""With fewer, numpy's arrays are so small that two threads only get in each other's way."""


def compute_bounds(hospital: Hospital, draft: Draft, params: Params) -> Bounds:
    """The bounds of a partial plan cover the plans that leave the same blocks without a box."""
    hospital = _without_unseated(hospital, draft)
    valuation, layout = Valuation(hospital, params), draft.preassignment
    counts, corridors = first_counts(hospital, layout), list_corridors(valuation, sharing=True)
    reached = valuation.agenda_value(layout, draft.agenda)
    total_reached = valuation.preassignment_value(layout) + reached

    if not hospital.doctors:
        raise NoPlanError(["The rules leave every doctor without a box."], proven=False)

    log.info("Bounding the plans with any box counts")
    if params.bounds.free_quotas == "corridors":
        free = bound_for_free_counts(valuation, corridors, params) + valuation.agenda_ceiling()
    else:
        free = thesis_bound(hospital, total_reached, params)

    log.info("Bounding this layout's agendas, and those of any layout with its box counts")
    problems = [layout_problem(hospital, layout, params), counts_problem(hospital, counts, params)]
    steps = BUDGETS[params.solver.effort].bounding_steps
    with ThreadPoolExecutor(1) as second_core:
        parallel = len(problems[0].doctor_days) >= DOCTOR_DAYS_FOR_TWO_CORES
        later = second_core.submit(find_prices, problems[1], reached, steps) if parallel else None
        here = find_prices(problems[0], reached, steps)
        anywhere = later.result() if later else find_prices(problems[1], reached, steps)
    agenda = min(here.best.bound, anywhere.best.bound)
    if draft.proven_bound is not None:
        agenda = min(agenda, draft.proven_bound)
    total = bound_for_counts(valuation, corridors, counts, params) + anywhere.best.bound
    return Bounds(
        _settled(agenda, reached),
        _settled(min(total, free), total_reached),
        _settled(free, total_reached),
        here.history,
    )


def _without_unseated(hospital: Hospital, draft: Draft) -> Hospital:
    unseated = {(seat.doctor, seat.day): seat.unseated for seat in draft.agenda}

    def seated(doctor: Doctor) -> Doctor:
        days = (day.without(unseated[doctor.name, day.day]) for day in doctor.workdays)
        return replace(doctor, workdays=tuple(day for day in days if day.blocks))

    return replace(hospital, doctors=tuple(d for d in map(seated, hospital.doctors) if d.workdays))


def _settled(bound: float, reached: float) -> float:
    """Remove the solvers' rounding errors. A bound that is really below a plan is a fault."""
    if bound < reached - 1e-6 * max(reached, 1):
        raise RuntimeError(f"the bound {bound} is below a valid plan's value, {reached}")
    return round(max(bound, reached), 6)
