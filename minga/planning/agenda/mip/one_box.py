"""Keeps more doctors in one box by MIPs, each of which fills a few boxes again for the week."""

import math
from collections.abc import Collection

from minga.planning.agenda.mip.candidates import Candidate, at_any_times
from minga.planning.agenda.mip.objectives import OneBoxAllWeek
from minga.planning.agenda.mip.solver import MipSolver
from minga.planning.agenda.one_box.weeks import boxes_of, one_box_weights
from minga.schedule import FORBIDDEN, Schedule
from minga.solvers import BUDGETS, SolverLimits, out_of_time

CANDIDATES = 450
"""A MIP opens boxes until their tasks, times their number, would be more than these."""
NODES = 20


def one_box_in_one_mip(mips: MipSolver) -> None:
    """Keep the most doctors in one box that any agenda of this value does, in a small hospital."""
    schedule, problem = mips.schedule, mips.schedule.problem
    freed = [task for task in schedule.tasks if not schedule[task].is_stranded]
    candidates = [c for t in freed for c in at_any_times(schedule, t, problem.class_of, freed)]
    limits = SolverLimits(BUDGETS[problem.params.solver.effort].nodes, absolute_gap=0.5)
    mips.improve(candidates, OneBoxAllWeek(one_box_weights(problem)), limits, most=math.inf)


def one_box_by_mips(
    mips: MipSolver, given_up: float = 0.0, only: Collection[int] | None = None
) -> None:
    """Solve a MIP around each doctor who changes box, giving up at most a share of the value.

    With `only`, no other task moves. None is retimed.
    """
    schedule, weights = mips.schedule, one_box_weights(mips.schedule.problem)
    least, tried = (1 - given_up) * schedule.value(), set[frozenset[int]]()
    doctors = sorted(range(len(weights)), key=lambda d: (_value_at_stake(schedule, d), -weights[d]))
    for doctor in doctors:
        if len(boxes_of(schedule, doctor)) < 2 or out_of_time():
            continue
        boxes = _boxes_around(schedule, doctor)
        if frozenset(boxes) not in tried and (candidates := _candidates(schedule, boxes, only)):
            tried.add(frozenset(boxes))
            objective = OneBoxAllWeek(weights, schedule.value() - least if given_up else 0)
            mips.improve(candidates, objective, SolverLimits(NODES, absolute_gap=0.5))


def _value_at_stake(schedule: Schedule, doctor: int) -> float:
    """Return how far a doctor's days are from their best rates. At zero, one box may be free."""
    rates, week = schedule.problem.rates, schedule.problem.week_of[doctor]
    best = sum(rates[t].max(initial=0) * schedule.consultations(t).bit_count() for t in week)
    return round(float(best) - schedule.value(week), 6)


def _boxes_around(schedule: Schedule, doctor: int) -> list[int]:
    """List a doctor's boxes, and then those that suit them best, as far as one MIP takes them."""
    problem, boxes = schedule.problem, boxes_of(schedule, doctor)
    first = problem.week_of[doctor][0]
    least = min(problem.rate(first, box) for box in boxes)
    for box_class in problem.ranked_classes[first].tolist():
        if box_class == len(problem.classes) or problem.rates[first, box_class] < least:
            break
        for box in problem.classes[box_class]:
            more = list(dict.fromkeys([*boxes, box]))
            if len(more) * len(_holders(schedule, more)) > CANDIDATES:
                return boxes
            boxes = more
    return boxes


def _holders(schedule: Schedule, boxes: list[int]) -> list[int]:
    days = range(schedule.problem.hospital.week.length)
    return [task for day in days for box in boxes for task in schedule.holders(day, box)]


def _candidates(
    schedule: Schedule, boxes: list[int], only: Collection[int] | None
) -> list[Candidate]:
    """Offer each holder of these boxes every one of them, at its present times."""
    freed = {task for task in _holders(schedule, boxes) if only is None or task in only}
    return [
        Candidate(task, (box,), times, max_new_procedures=0)
        for task in freed
        for times in [schedule.consultations(task)]
        for box in boxes
        if schedule.problem.rate(task, box) > FORBIDDEN
        and not times & ~schedule.room_for(task, box, freed)
    ]
