"""Values that no plan can exceed."""

import logging

from minga.bound.anywhere import counts_problem
from minga.corridors import first_counts
from minga.corridors.exact import limits
from minga.corridors.model import CorridorModel
from minga.corridors.site import exact_ranges, list_corridors
from minga.effort import WORK
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Bounds, Draft
from minga.seating.pricing import find_prices
from minga.seating.problem import layout_problem
from minga.valuation import Valuation

log = logging.getLogger(__name__)


def compute_bounds(hospital: Hospital, draft: Draft, params: Params) -> Bounds:
    valuation, layout = Valuation(hospital, params), draft.preassignment
    steps = WORK[params.solver.effort].bounding_steps
    reached = valuation.agenda_value(layout, draft.agenda)
    log.info("Bounding the agenda")
    pricing = find_prices(layout_problem(hospital, layout, params), reached, steps)
    agenda = pricing.best.bound
    if draft.proven_bound is not None:
        agenda = min(agenda, draft.proven_bound)
    log.info("Bounding all layouts")
    counts, corridors = first_counts(hospital, layout), list_corridors(valuation)
    model = CorridorModel(valuation, corridors, exact_ranges(counts))
    total = model.maximise(model.value(), params.solver.name, limits(params)).bound
    total += find_prices(counts_problem(hospital, counts, params), reached, steps).best.bound
    values = params.values
    free = values.same_owner * sum(corridor.size**2 for corridor in corridors) + sum(
        valuation.weight(doctor)
        * (values.own_box + values.own_corridor)
        * (sum(len(day.blocks) for day in doctor.workdays) - doctor.procedure_blocks)
        for doctor in hospital.doctors
    )
    return Bounds(round(agenda, 6), round(min(total, free), 6), round(free, 6), pricing.history)
