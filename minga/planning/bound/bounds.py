"""Values that no plan can exceed."""

import logging
from dataclasses import replace

from minga.domain import Bounds, Doctor, Draft, Hospital, list_periods
from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.agenda import bound_one_box, find_prices, is_wide
from minga.planning.bound.any_layout import any_layout_problem
from minga.planning.bound.each_layout import bound_by_layouts, tighter_agenda_bound
from minga.planning.bound.ownership import bound_for_counts, bound_for_free_counts
from minga.planning.corridors import first_counts, list_corridors
from minga.planning.whole_model import thesis_bound
from minga.rules import Valuation
from minga.schedule import layout_problem
from minga.solvers import BUDGETS, worker_threads
from minga.translation import message

log = logging.getLogger(__name__)


def compute_bounds(hospital: Hospital, draft: Draft, params: Params) -> Bounds:
    """Bound the value of this layout's agendas, of plans with its counts, and of all plans.

    The bounds of a partial plan cover the plans that leave the same blocks without a box.
    """
    hospital = _without_unseated(hospital, draft)
    valuation, layout = Valuation(hospital, params), draft.preassignment
    counts, corridors = first_counts(hospital, layout), list_corridors(valuation, sharing=True)
    agenda_value = valuation.agenda_value(layout, draft.agenda)
    total_value = valuation.preassignment_value(layout) + agenda_value

    if not hospital.doctors:
        raise NoPlanError([message("The rules leave every doctor without a box.")], proven=False)

    log.info(message("Bounding this layout's agendas, and those of any layout with its box counts"))
    problem = layout_problem(hospital, layout, params)
    relaxed = any_layout_problem(hospital, counts, params)
    steps = BUDGETS[params.solver.effort].bounding_steps
    with worker_threads(1) as second_core:  # Pricing is machine code, and lets Python run on.
        later = second_core.submit(find_prices, relaxed, agenda_value, steps)
        this_layout = find_prices(problem, agenda_value, steps)
        one_box = second_core.submit(bound_one_box, problem, this_layout.best, agenda_value)
        log.info(message("Bounding the plans with any box counts"))
        if params.bounds.free_quotas == "corridors":
            free = bound_for_free_counts(valuation, corridors, params) + valuation.agenda_ceiling()
        else:
            free = thesis_bound(hospital, total_value, params)
        ownership = draft.layout_bound or bound_for_counts(valuation, corridors, counts, params)
    any_layout = later.result().best.bound
    agenda = min(this_layout.best.bound, any_layout)
    agenda = tighter_agenda_bound(problem, draft, agenda_value, agenda, params)
    total = min(ownership + any_layout, free)
    if is_wide(total_value, total, params.solver):
        total = min(
            total, bound_by_layouts(valuation, draft, total_value, agenda, any_layout, params)
        )
    consulting = {seat.doctor for seat in draft.agenda if seat.box}
    return Bounds(
        _checked(agenda, agenda_value),
        _checked(total, total_value),
        _checked(free, total_value),
        this_layout.history,
        min(int(one_box.result()), len(consulting)),
    )


def _without_unseated(hospital: Hospital, draft: Draft) -> Hospital:
    unseated = {seat.key: seat.unseated for seat in draft.agenda if seat.unseated}
    names = {name for name, *_ in unseated}

    def seated(doctor: Doctor) -> Doctor:
        if doctor.name not in names:
            return doctor
        periods = list_periods(doctor, hospital.year)
        days = [
            day.without(unseated.get((doctor.name, day.day, day.recurrence), ()))
            for period in periods
            for day in period.workdays
        ]
        procedures = max(period.procedure_blocks for period in periods)
        return replace(
            doctor, workdays=tuple(d for d in days if d.blocks), procedure_blocks=procedures
        )

    return replace(hospital, doctors=tuple(d for d in map(seated, hospital.doctors) if d.workdays))


def _checked(bound: float, value: float) -> float:
    """Remove the solvers' rounding errors. A bound that is really below a plan is a fault."""
    if bound < value - 1e-6 * max(value, 1):
        raise RuntimeError(f"the bound {bound} is below a valid plan's value, {value}")
    return round(max(bound, value), 6)
