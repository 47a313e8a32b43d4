"""Stage two in one MIP."""

import math

from minga.agenda.model import AgendaModel
from minga.agenda.options import exact_options, stranded_option
from minga.agenda.search import solve_and_apply
from minga.agenda.state import Seating
from minga.params import SolverName
from minga.seating.blocks import hold
from minga.seating.problem import FORBIDDEN, Problem
from minga.solvers.engine import Limits, Outcome
from minga.solvers.memory import ModelSize


def whole_size(problem: Problem) -> ModelSize:
    """The whole model is no larger than this."""
    boxes = ((problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]).tolist()
    days = sum(map(bool, problem.duties_on))
    size = ModelSize(
        constraints=len(problem.hospital.boxes) * min(problem.blocks, days * problem.width)
    )
    for duty, count in zip(problem.duties, boxes, strict=True):
        releases, holds = duty.flexible.bit_count(), hold(duty.flexible, problem.setup).bit_count()
        links = releases + holds * (1 + problem.setup)
        spares = count * bool(releases) + 1
        size += ModelSize(
            count * (1 + releases + holds) + spares + 2,
            count * links + spares + 2,
            count * (3 + hold(duty.blocks, problem.setup).bit_count() + releases + 3 * links),
        )
    return size


def fits(size: ModelSize, limit: int) -> bool:
    return max(size.variables, size.constraints) <= limit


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
