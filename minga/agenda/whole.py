"""Stage two in one MIP."""

import math

from minga.agenda.model import AgendaModel
from minga.agenda.options import exact_options, stranded_option
from minga.agenda.search import solve_and_apply
from minga.agenda.state import Seating
from minga.params import SolverName
from minga.seating.problem import FORBIDDEN, Problem
from minga.solvers.engine import Limits, Outcome


def whole_size(problem: Problem) -> int:
    """The whole model has at most this many variables, and at most this many constraints."""
    boxes = (problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]
    per_duty = [
        (count + 2) * (2 + (2 + problem.setup) * (1 + problem.setup) * duty.flexible.bit_count())
        for duty, count in zip(problem.duties, boxes.tolist(), strict=True)
    ]
    days = len({duty.day for duty in problem.duties})
    shortest = min(sum(duty.length for duty in problem.duties), days * problem.width)
    return int(sum(per_duty)) + len(problem.hospital.boxes) * shortest


def solve_whole(seating: Seating, solver: SolverName, limits: Limits) -> Outcome:
    """Offer every duty every box that it may use. A negative bound proves that no agenda exists."""
    problem = seating.problem
    everyone, boxes = set(range(len(problem.duties))), range(len(problem.hospital.boxes))
    options = [
        o for duty in sorted(everyone) for o in exact_options(seating, duty, boxes, everyone)
    ]
    if seating.stranded():
        options += [stranded_option(seating, duty) for duty in sorted(everyone)]
    model = AgendaModel(seating, options, solver)
    outcome = solve_and_apply(model, seating, limits)
    model.close()
    # The present agenda is a solution, so a solver that finds none has proved nothing.
    return outcome if outcome.value is not None else Outcome(outcome.engine, None, math.inf)
