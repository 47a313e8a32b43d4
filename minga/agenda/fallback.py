"""What is tried when a layout leaves no agenda."""

import logging
from collections import defaultdict

from minga.agenda.attempt import Attempt
from minga.agenda.state import Seating
from minga.corridors.deal import first_counts
from minga.corridors.joint import any_plan, best_of_all
from minga.corridors.roomier import Crowd, no_layout_has_room, roomier_layout, sure_crowds
from minga.effort import WORK
from minga.errors import NoPlanError
from minga.feasibility import listing
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Preassignment
from minga.seating.blocks import blocks_of
from minga.seating.pricing import proves_impossible
from minga.seating.problem import layout_problem, ownerless_problem
from minga.valuation import Valuation

log = logging.getLogger(__name__)


def find_other_layout(
    hospital: Hospital, layout: Preassignment, failure: Seating, params: Params
) -> tuple[Preassignment, Attempt]:
    """A layout in which everyone is seated, with counts as near as can be. Raises NoPlanError."""
    log.info("This layout leaves no agenda; trying others")
    anywhere = Attempt(ownerless_problem(hospital, params), params)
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
            attempt = Attempt(problem, params, () if best else model.agenda())
            if attempt.seat_everyone():
                return best or found, attempt
    if anywhere.seating.stranded():
        raise NoPlanError(describe_stranded(anywhere.seating), proven=False)
    valuation, failed, crowds = Valuation(hospital, params), [layout], []
    for _ in range(WORK[params.solver.effort].layouts):
        crowds += _crowds_around(failure, anywhere.seating)
        other = roomier_layout(valuation, counts, crowds, failed, params)
        if other is None:
            break
        attempt = Attempt(layout_problem(hospital, other, params), params)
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
    steps = WORK[params.solver.effort].guiding_steps
    return proves_impossible(ownerless_problem(hospital, params), steps)


def describe_stranded(seating: Seating) -> list[str]:
    """The days and times at which the best attempt found no box."""
    problem, hospital = seating.problem, seating.problem.hospital
    shifts: dict[tuple[int, int], list[str]] = defaultdict(list)
    for duty in seating.stranded():
        doctor = hospital.doctors[problem.duties[duty].doctor]
        when = problem.duties[duty].day, seating.consultations[duty]
        shifts[when].append(f"{doctor.name} ({doctor.specialty})")
    return [
        f"{hospital.week.describe(day, blocks_of(blocks))}: no box is left for {listing(names)}."
        for (day, blocks), names in sorted(shifts.items())[:10]
    ]


def _crowds_around(failure: Seating, anywhere: Seating) -> list[Crowd]:
    """For a few stranded duties, who needs a box when their hospital and their specialty are
    busiest. The holds are those of an agenda that ignores the layout."""
    problem, crowds = failure.problem, []
    doctors = [problem.hospital.doctors[duty.doctor] for duty in problem.duties]
    for stranded in failure.stranded()[:4]:
        day, specialty = problem.duties[stranded].day, doctors[stranded].specialty
        today = problem.duties_on[day]
        moments = [
            [doctors[duty] for duty in today if anywhere.hold(duty) >> block & 1]
            for block in blocks_of(failure.hold(stranded))
        ]
        crowds.append(max(moments, key=len))
        crowds.append(max(moments, key=lambda crowd: sum(d.specialty == specialty for d in crowd)))
    return list(crowds)
