"""Looks for another layout, where stage one's best has no agenda."""

import logging

from minga.domain import Baseline, Hospital, Preassignment, blocks_of
from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.agenda import AgendaSolver, proves_impossible
from minga.planning.corridors.assign_boxes import first_counts
from minga.planning.corridors.capacity_cuts import (
    Crowd,
    certain_crowds,
    layout_with_capacity,
    no_layout_has_room,
)
from minga.planning.corridors.fitted_layout import fitted_layout
from minga.planning.corridors.whole_model import any_plan, optimal_layout
from minga.rules import Valuation
from minga.schedule import (
    Schedule,
    describe_stranded,
    layout_problem,
    list_seats,
    meetings,
    ownerless_problem,
)
from minga.solvers import BUDGETS, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)


def find_other_layout(
    hospital: Hospital,
    layout: Preassignment,
    failure: Schedule,
    params: Params,
    baseline: Baseline | None = None,
) -> tuple[Preassignment, AgendaSolver]:
    """Find a layout that seats everyone, with counts as near as can be. Raises NoPlanError.

    With a baseline, it changes as few of that one's owners as it can.
    """
    log.info(message("This layout leaves no agenda; trying others"))
    any_layout = AgendaSolver(ownerless_problem(hospital, params))
    if not any_layout.seat_everyone() and any_layout.impossible:
        raise NoPlanError(describe_stranded(any_layout.schedule), proven=True)
    counts, facts = first_counts(hospital, layout), describe_stranded(failure)
    if searched := any_plan(hospital, counts, params, baseline):
        model, result = searched
        if result.infeasible:
            raise NoPlanError(facts, proven=True)
        if result.value is not None:
            found = model.preassignment()
            counted = first_counts(hospital, found)
            best = None if baseline else optimal_layout(hospital, counted, params)
            problem = layout_problem(hospital, best or found, params)
            solver = AgendaSolver(problem, () if best else model.agenda())
            if solver.seat_everyone():
                return best or found, solver
    if any_layout.schedule.stranded():
        raise NoPlanError(describe_stranded(any_layout.schedule), proven=False)
    valuation, failed, crowds = Valuation(hospital, params), [layout], []
    for _ in range(BUDGETS[params.solver.effort].layouts):
        if out_of_time(essential=True):
            break
        crowds += _crowds_around(failure, any_layout.schedule)
        other = layout_with_capacity(valuation, counts, crowds, failed, params, baseline)
        if other is None:
            break
        solver = AgendaSolver(layout_problem(hospital, other, params))
        if solver.seat_everyone(exactly=False):
            return other, solver
        failed.append(other)
        failure = solver.schedule
    near = baseline or Baseline("", hospital, layout, ())
    if fitted := fitted_layout(any_layout.schedule, counts, near, params):
        problem = layout_problem(hospital, fitted, params)
        return fitted, AgendaSolver(problem, list_seats(any_layout.schedule))
    raise NoPlanError(facts, proven=False)


def no_layout_can_work(hospital: Hospital, params: Params) -> bool:
    """Tell whether either of two quick proofs shows that no layout has an agenda."""
    valuation = Valuation(hospital, params)
    if no_layout_has_room(valuation, certain_crowds(valuation, params.rules.setup_blocks), params):
        return True
    steps = BUDGETS[params.solver.effort].guiding_steps
    return proves_impossible(ownerless_problem(hospital, params), steps)


def _crowds_around(failure: Schedule, any_layout: Schedule) -> list[Crowd]:
    """List the crowds that meet a few stranded doctor-days.

    For each, they are who needs a box when the hospital is busiest, and when its specialty is. The
    holds are those of an agenda that ignores the layout.
    """
    problem, crowds = failure.problem, []
    doctors = [problem.hospital.doctors[doctor_day.doctor] for doctor_day in problem.doctor_days]
    for stranded in failure.stranded()[:4]:
        day, specialty = problem.doctor_days[stranded].day, doctors[stranded].specialty
        dates = problem.doctor_days[stranded].dates
        today = [d for d in problem.on_day[day] if problem.doctor_days[d].dates & dates]
        moments = [
            [doctors[d] for d in together]
            for block in blocks_of(failure.hold(stranded))
            for holders in [[d for d in today if any_layout.hold(d) >> block & 1]]
            for _, together in meetings(problem.doctor_days, holders) or [(dates, [])]
        ]
        crowds.append(max(moments, key=len))
        crowds.append(max(moments, key=lambda crowd: sum(d.specialty == specialty for d in crowd)))
    return list(crowds)
