"""What is tried when a layout leaves no agenda."""

import logging

from minga.agenda import (
    AgendaSolver,
    Seating,
    describe_stranded,
    layout_problem,
    ownerless_problem,
    proves_impossible,
)
from minga.corridors.assign_boxes import first_counts
from minga.corridors.capacity_cuts import (
    Crowd,
    layout_with_capacity,
    no_layout_has_room,
    sure_crowds,
)
from minga.corridors.whole_model import any_plan, best_of_all
from minga.domain import Hospital, Layouts, Preassignment, blocks_of
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import BUDGETS

log = logging.getLogger(__name__)

NEAR_MISS = 3
"""With more doctor-days stranded, the next candidate, which differs little, is not worth a try."""


def find_other_layout(
    hospital: Hospital, layout: Preassignment, failure: Seating, params: Params
) -> tuple[Preassignment, AgendaSolver]:
    """A layout in which everyone is seated, with counts as near as can be. Raises NoPlanError."""
    log.info("This layout leaves no agenda; trying others")
    anywhere = AgendaSolver(ownerless_problem(hospital, params), params)
    if not anywhere.seat_everyone() and anywhere.impossible:
        raise NoPlanError(describe_stranded(anywhere.seating), proven=True)
    counts, facts = first_counts(hospital, layout), describe_stranded(failure)
    if searched := any_plan(hospital, counts, params):
        model, outcome = searched
        if outcome.infeasible:
            raise NoPlanError(facts, proven=True)
        if outcome.value is not None:
            found = model.preassignment()
            best = best_of_all(hospital, first_counts(hospital, found), params)
            problem = layout_problem(hospital, best or found, params)
            attempt = AgendaSolver(problem, params, () if best else model.agenda())
            if attempt.seat_everyone():
                return best or found, attempt
    if anywhere.seating.stranded():
        raise NoPlanError(describe_stranded(anywhere.seating), proven=False)
    valuation, failed, crowds = Valuation(hospital, params), [layout], []
    for _ in range(BUDGETS[params.solver.effort].layouts):
        crowds += _crowds_around(failure, anywhere.seating)
        other = layout_with_capacity(valuation, counts, crowds, failed, params)
        if other is None:
            break
        attempt = AgendaSolver(layout_problem(hospital, other, params), params)
        if attempt.seat_everyone():
            return other, attempt
        failed.append(other)
        failure = attempt.seating
    raise NoPlanError(facts, proven=False)


def no_layout_can_work(hospital: Hospital, params: Params) -> bool:
    """Two quick proofs that spare the search for another layout."""
    valuation = Valuation(hospital, params)
    if no_layout_has_room(valuation, sure_crowds(valuation, params.rules.setup_blocks), params):
        return True
    steps = BUDGETS[params.solver.effort].guiding_steps
    return proves_impossible(ownerless_problem(hospital, params), steps)


def _crowds_around(failure: Seating, anywhere: Seating) -> list[Crowd]:
    """For a few stranded doctor-days, who needs a box when their hospital and their specialty are
    busiest. The holds are those of an agenda that ignores the layout."""
    problem, crowds = failure.problem, []
    doctors = [problem.hospital.doctors[doctor_day.doctor] for doctor_day in problem.doctor_days]
    for stranded in failure.stranded()[:4]:
        day, specialty = problem.doctor_days[stranded].day, doctors[stranded].specialty
        today = problem.on_day[day]
        moments = [
            [doctors[doctor_day] for doctor_day in today if anywhere.hold(doctor_day) >> block & 1]
            for block in blocks_of(failure.hold(stranded))
        ]
        crowds.append(max(moments, key=len))
        crowds.append(max(moments, key=lambda crowd: sum(d.specialty == specialty for d in crowd)))
    return list(crowds)


def seat_in_some_layout(
    hospital: Hospital, layouts: Layouts, params: Params
) -> tuple[Preassignment, AgendaSolver]:
    """Seat everyone or, with `agenda.partial` and no way to, as many as can be."""
    tried: list[tuple[Preassignment, AgendaSolver]] = []
    try:
        for layout in layouts.candidates:
            attempt = AgendaSolver(layout_problem(hospital, layout, params), params, layouts.agenda)
            if attempt.seat_everyone():
                return layout, attempt
            tried.append((layout, attempt))
            if len(tried) == 1 and no_layout_can_work(hospital, params):
                raise NoPlanError(describe_stranded(attempt.seating), proven=True)
            if len(attempt.seating.stranded()) > NEAR_MISS:
                break
        return find_other_layout(hospital, tried[0][0], tried[0][1].seating, params)
    except NoPlanError:
        if not params.agenda.partial:
            raise
    for _, attempt in tried:
        attempt.seat_most()
    return min(tried, key=lambda entry: entry[1].seating.blocks_stranded())
