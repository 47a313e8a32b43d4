"""Solves a stage-two MIP, and puts its answer into the seating."""

from minga.planning.agenda.mip.decode import decode_seats
from minga.planning.agenda.mip.model import AgendaModel
from minga.schedule import Schedule
from minga.solvers import SolveResult, SolverLimits


def solve_and_apply(model: AgendaModel, schedule: Schedule, limits: SolverLimits) -> SolveResult:
    """Solve the MIP and apply its seats, unless they are worse than the present ones.

    They can be worse where the solver dropped its starting solution.
    """
    result, chosen = model.solve(limits)
    after = decode_seats(schedule, chosen)
    before = {doctor_day: schedule.seat(doctor_day) for doctor_day in after}
    old = model.objective_values()
    schedule.place_all(after)
    new = model.objective_values()
    if new < old or (new == old and not model.accepts_ties):
        schedule.place_all(before)
    return result
