"""Keeps more doctors in one box by MIPs, each of which fills a few boxes again for the week."""

from collections.abc import Sequence

from minga.params import SolverName, SolverParams
from minga.planning.agenda.mip.options import Option, exact_options
from minga.planning.agenda.mip.solve import solve_and_apply
from minga.planning.agenda.mip.whole import is_small
from minga.planning.agenda.one_box.model import OneBoxModel
from minga.planning.agenda.one_box.weeks import boxes_of
from minga.schedule import FORBIDDEN, Schedule
from minga.solvers import BUDGETS, FREE_CPLEX_LIMIT, SolverLimits

OPTIONS = 300
"""A MIP opens boxes until their doctor-days, times their number, would be more than these."""
NODES = 20


def solve_exact_steps(schedule: Schedule, weights: Sequence[float], params: SolverParams) -> int:
    """Solve MIPs around the doctors who change boxes, or one for a small week. Count the MIPs."""
    problem, budget = schedule.problem, BUDGETS[params.effort]
    changing = [doctor for doctor in range(len(weights)) if len(boxes_of(schedule, doctor)) > 1]
    if changing and is_small(problem):
        freed, boxes = (
            set(range(len(schedule.box))) - {*schedule.stranded()},
            list(problem.class_of),
        )
        options = [o for d in sorted(freed) for o in exact_options(schedule, d, boxes, freed)]
        name: SolverName = "highs" if params.name == "highs" else "auto"
        return _solve(OneBoxModel(schedule, options, name, weights), schedule, budget.nodes)
    mips, done = 0, set[int]()
    most = max(len(schedule.box), 100) * budget.one_box_mips_per_thousand_doctor_days // 1000
    for doctor in sorted(changing, key=lambda d: (_value_at_stake(schedule, d), -weights[d])):
        own = boxes_of(schedule, doctor)
        if mips < most and len(own) > 1 and not done.issuperset(own):
            boxes = _boxes_around(schedule, doctor)
            model = OneBoxModel(schedule, _options(schedule, boxes), params.name, weights)
            if model.size <= FREE_CPLEX_LIMIT:
                mips += _solve(model, schedule, NODES)
            done.update(boxes)
    return mips


def _solve(model: OneBoxModel, schedule: Schedule, nodes: int) -> int:
    solve_and_apply(model, schedule, SolverLimits(nodes, absolute_gap=0.5))
    model.close()
    return 1


def _value_at_stake(schedule: Schedule, doctor: int) -> float:
    """Return how far a doctor's days are from their best rates. At zero, one box may be free."""
    problem = schedule.problem
    best = (
        problem.rates[d].max(initial=0) * schedule.consultations[d].bit_count()
        - schedule.seat_value(d)
        for d in problem.week_of[doctor]
    )
    return round(float(sum(best)), 6)


def _boxes_around(schedule: Schedule, doctor: int) -> list[int]:
    """List a doctor's boxes, and then those that suit them best, as far as one MIP takes them."""
    problem, boxes = schedule.problem, boxes_of(schedule, doctor)
    first, days = problem.week_of[doctor][0], range(problem.hospital.week.length)
    least = min(problem.rate(first, box) for box in boxes)
    for box_class in problem.ranked_classes[first].tolist():
        if box_class == len(problem.classes) or problem.rates[first, box_class] < least:
            break
        for box in problem.classes[box_class]:
            more = list(dict.fromkeys([*boxes, box]))
            if len(more) * sum(len(schedule.occupants[d, b]) for d in days for b in more) > OPTIONS:
                return boxes
            boxes = more
    return boxes


def _options(schedule: Schedule, boxes: list[int]) -> list[Option]:
    """Offer each occupant of these boxes every one of them, at its present times."""
    problem, days = schedule.problem, range(schedule.problem.hospital.week.length)
    freed = [d for day in days for box in boxes for d in schedule.occupants[day, box]]
    return [
        Option(d, (box,), schedule.consultations[d], max_new_procedures=0)
        for d in freed
        for box in boxes
        if problem.rate(d, box) > FORBIDDEN
    ]
