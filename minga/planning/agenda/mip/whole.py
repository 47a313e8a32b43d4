"""Stage two in one MIP."""

import math
from dataclasses import replace

from minga.domain import busiest_groups, hold
from minga.params import SolverName
from minga.planning.agenda.mip.model import AgendaModel
from minga.planning.agenda.mip.options import exact_options, stranded_option
from minga.planning.agenda.mip.solve import solve_and_apply
from minga.schedule import FORBIDDEN, AgendaProblem, Schedule
from minga.solvers import FREE_CPLEX_LIMIT, ModelSize, SolveResult, SolverLimits


def whole_agenda_size(problem: AgendaProblem) -> ModelSize:
    """Return an upper limit on the size of stage two as one MIP, without building it.

    It leaves out what dated rows add: see `dated_agenda_size`.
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
        spares = count * bool(releases) + 1
        size += ModelSize(
            count * (1 + releases + holds) + spares + 2,
            count * links + spares + 2,
            count * (3 + hold(doctor_day.blocks, problem.setup).bit_count() + releases + 3 * links),
        )
    return size


def is_small(problem: AgendaProblem) -> bool:
    """Tell whether stage two fits the free CPLEX as one MIP, but for what dated rows add."""
    return whole_agenda_size(problem).fits(FREE_CPLEX_LIMIT)


def dated_agenda_size(problem: AgendaProblem) -> ModelSize:
    """Estimate the size of stage two as one MIP, with constraints for each of the busiest dates."""
    size = whole_agenda_size(problem)
    times = max(
        len(busiest_groups([problem.doctor_days[d].dates for d in today]))
        for today in problem.on_day
    )
    return replace(size, constraints=size.constraints * times, nonzeros=size.nonzeros * times)


def solve_whole_agenda(schedule: Schedule, solver: SolverName, limits: SolverLimits) -> SolveResult:
    """Solve stage two as one MIP, and apply its seats.

    Every doctor-day is offered every box that it may use. A negative bound proves that no agenda
    seats everyone.
    """
    problem = schedule.problem
    everyone, boxes = set(range(len(problem.doctor_days))), range(len(problem.hospital.boxes))
    options = [o for d in sorted(everyone) for o in exact_options(schedule, d, boxes, everyone)]
    if schedule.stranded():
        options += [stranded_option(schedule, doctor_day) for doctor_day in sorted(everyone)]
    model = AgendaModel(schedule, options, solver)
    result = solve_and_apply(model, schedule, limits)
    model.close()
    # The present agenda is a solution, so a solver that finds none has proved nothing.
    return result if result.value is not None else SolveResult(result.engine, None, math.inf)
