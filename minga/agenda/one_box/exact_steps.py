"""Keeps more doctors in one box by MIPs, each of which fills a few boxes again for the week."""

from collections.abc import Sequence

from minga.agenda.mip.options import Option, exact_options
from minga.agenda.mip.solve import solve_and_apply
from minga.agenda.mip.whole import is_small
from minga.agenda.one_box.model import OneBoxModel
from minga.agenda.one_box.weeks import boxes_of
from minga.agenda.problem import FORBIDDEN
from minga.agenda.seating import Seating
from minga.params import SolverName, SolverParams
from minga.solvers import BUDGETS, FREE_CPLEX_LIMIT, SolverLimits

OPTIONS = 300
"""A MIP opens boxes until their doctor-days, times their number, would be more than these."""
NODES = 20


def solve_exact_steps(seating: Seating, weights: Sequence[float], params: SolverParams) -> int:
    """Solve MIPs around the doctors who change boxes, or one for a small week. Count the MIPs."""
    problem, budget = seating.problem, BUDGETS[params.effort]
    changing = [doctor for doctor in range(len(weights)) if len(boxes_of(seating, doctor)) > 1]
    if changing and is_small(problem):
        freed, boxes = set(range(len(seating.box))) - {*seating.stranded()}, list(problem.class_of)
        options = [o for d in sorted(freed) for o in exact_options(seating, d, boxes, freed)]
        name: SolverName = "highs" if params.name == "highs" else "auto"
        return _solve(OneBoxModel(seating, options, name, weights), seating, budget.nodes)
    mips, done = 0, set[int]()
    most = max(len(seating.box), 100) * budget.one_box_mips_per_thousand_doctor_days // 1000
    for doctor in sorted(changing, key=lambda d: (_value_at_stake(seating, d), -weights[d])):
        own = boxes_of(seating, doctor)
        if mips < most and len(own) > 1 and not done.issuperset(own):
            boxes = _boxes_around(seating, doctor)
            model = OneBoxModel(seating, _options(seating, boxes), params.name, weights)
            if model.size <= FREE_CPLEX_LIMIT:
                mips += _solve(model, seating, NODES)
            done.update(boxes)
    return mips


def _solve(model: OneBoxModel, seating: Seating, nodes: int) -> int:
    solve_and_apply(model, seating, SolverLimits(nodes, absolute_gap=0.5))
    model.close()
    return 1


def _value_at_stake(seating: Seating, doctor: int) -> float:
    """Return how far a doctor's days are from their best rates. At zero, one box may be free."""
    problem = seating.problem
    best = (
        problem.rates[d].max(initial=0) * seating.consultations[d].bit_count()
        - seating.seat_value(d)
        for d in problem.week_of[doctor]
    )
    return round(float(sum(best)), 6)


def _boxes_around(seating: Seating, doctor: int) -> list[int]:
    """List a doctor's boxes, and then those that suit them best, as far as one MIP takes them."""
    problem, boxes = seating.problem, boxes_of(seating, doctor)
    first, days = problem.week_of[doctor][0], range(problem.hospital.week.length)
    least = min(problem.rate(first, box) for box in boxes)
    for box_class in problem.ranked_classes[first].tolist():
        if box_class == len(problem.classes) or problem.rates[first, box_class] < least:
            break
        for box in problem.classes[box_class]:
            more = list(dict.fromkeys([*boxes, box]))
            if len(more) * sum(len(seating.occupants[d, b]) for d in days for b in more) > OPTIONS:
                return boxes
            boxes = more
    return boxes


def _options(seating: Seating, boxes: list[int]) -> list[Option]:
    """Offer each occupant of these boxes every one of them, at its present times."""
    problem, days = seating.problem, range(seating.problem.hospital.week.length)
    freed = [d for day in days for box in boxes for d in seating.occupants[day, box]]
    return [
        Option(d, (box,), seating.consultations[d], max_new_procedures=0)
        for d in freed
        for box in boxes
        if problem.rate(d, box) > FORBIDDEN
    ]
