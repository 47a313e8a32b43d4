"""Stage two in one MIP."""

import math
from dataclasses import replace

from minga.domain import busiest_groups, hold
from minga.planning.agenda.mip.candidates import at_any_times, left_stranded
from minga.planning.agenda.mip.model import Objective
from minga.planning.agenda.mip.solver import MipSolver
from minga.schedule import FORBIDDEN, AgendaProblem
from minga.solvers import FREE_CPLEX_LIMIT, ModelSize, SolverLimits, choose_engine, require_memory
from minga.translation import message


def whole_agenda_size(problem: AgendaProblem) -> ModelSize:
    """Return an upper limit on the size of stage two as one MIP, without building it.

    It leaves out what dated rows add: constraints for each of the busiest dates.
    """
    boxes = ((problem.rates > FORBIDDEN) @ [len(boxes) for boxes in problem.classes]).tolist()
    days = sum(map(bool, problem.on_day))
    size = ModelSize(
        constraints=len(problem.hospital.boxes) * min(problem.blocks, days * problem.width)
    )
    for doctor_day, count in zip(problem.doctor_days, boxes, strict=True):
        releases = doctor_day.flexible.bit_count()
        holds = hold(doctor_day.flexible, problem.setup).bit_count()
        links = releases + holds * (1 + problem.setup)
        spares = count + 1 if releases else 1
        size += ModelSize(
            count * (1 + releases + holds) + spares + 2,
            count * links + spares + 2,
            count * (3 + hold(doctor_day.blocks, problem.setup).bit_count() + releases + 3 * links),
        )
    return size


def is_small(problem: AgendaProblem) -> bool:
    """Tell whether stage two fits the free CPLEX as one MIP, but for what dated rows add."""
    return whole_agenda_size(problem).fits(FREE_CPLEX_LIMIT)


def require_whole_fits(problem: AgendaProblem) -> None:
    """Raise UsageError if stage two as one MIP is too large for the memory or the chosen solver."""
    size = whole_agenda_size(problem)
    times = max(
        len(busiest_groups([problem.doctor_days[d].dates for d in today]))
        for today in problem.on_day
    )
    dated = replace(size, constraints=size.constraints * times, nonzeros=size.nonzeros * times)
    require_memory(message("Stage two in one MIP"), dated, problem.params)
    choose_engine(problem.params.solver.name, size.variables, size.constraints)


def solve_whole_agenda(mips: MipSolver, limits: SolverLimits) -> float:
    """Solve stage two as one MIP, apply its seats, and return its bound.

    Every task is offered every box that it may use. A negative bound proves that no agenda seats
    everyone.
    """
    schedule = mips.schedule
    everyone, boxes = schedule.tasks, range(len(schedule.problem.hospital.boxes))
    candidates = [c for task in everyone for c in at_any_times(schedule, task, boxes, everyone)]
    if schedule.stranded():
        candidates += [left_stranded(schedule, task) for task in everyone]
    answer = mips.improve(candidates, Objective(), limits, most=math.inf)
    # The present agenda is a solution, so a solver that finds none has proved nothing.
    return answer.result.bound if answer and answer.options else math.inf
