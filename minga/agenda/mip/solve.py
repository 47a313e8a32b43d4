"""Solves a stage-two MIP, and puts its answer into the seating."""

from minga.agenda.mip.decode import decode_seats
from minga.agenda.mip.model import AgendaModel
from minga.agenda.seating import Seating
from minga.solvers import SolveResult, SolverLimits


def solve_and_apply(model: AgendaModel, seating: Seating, limits: SolverLimits) -> SolveResult:
    """Solve the MIP and apply its seats, unless they are worse than the present ones.

    They can be worse where the solver dropped its starting solution.
    """
    result, chosen = model.solve(limits)
    after = decode_seats(seating, chosen)
    before = {doctor_day: seating.seat(doctor_day) for doctor_day in after}
    old = model.objective_values()
    seating.place_all(after)
    new = model.objective_values()
    if new < old or (new == old and not model.accepts_ties):
        seating.place_all(before)
    return result
