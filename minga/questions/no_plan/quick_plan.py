"""Looks quickly for a plan of a changed case, to confirm a remedy or to guide the next change."""

from functools import cache

from minga.domain import Draft, Preassignment
from minga.errors import NoPlanError
from minga.params import AgendaParams
from minga.planning.agenda import AgendaSolver
from minga.planning.corridors import any_plan, certain_crowds, distribute, layout_with_capacity
from minga.planning.score import score
from minga.questions.no_plan import proofs
from minga.questions.no_plan.trials import valuation_of
from minga.rules import Case
from minga.schedule import Schedule, layout_problem, list_seats
from minga.solvers import out_of_time
from minga.verifier import verify_draft

NEAR_MISS = 5
"""With more doctor-days stranded, the exact models take long and seldom seat any of them."""


def has_plan(case: Case) -> bool:
    """Tell whether a plan was found for a case, and its files passed the verifier."""
    if (draft := _find_plan(case)) is None:
        return False
    return not verify_draft(case.hospital, draft, case.params).violations


def best_seating(case: Case) -> Schedule | None:
    """Return the seating that strands the least, or None where the boxes can have no owners."""
    return seated[1] if (seated := seat_most(case)) else None


@cache
def seat_most(case: Case) -> tuple[Preassignment, Schedule] | None:
    """Seat as many as can be in one layout. None if there is no layout, or no time."""
    if out_of_time():
        return None
    try:
        layout = _layout(case)
    except NoPlanError:
        return None
    solver = AgendaSolver(layout_problem(case.hospital, layout, case.params))
    solver.seat_most(exactly=False)
    if 0 < len(solver.schedule.stranded()) <= NEAR_MISS:
        solver.seat_most()
    return layout, solver.schedule


def _find_plan(case: Case) -> Draft | None:
    if proofs.by_counting(case) or (seated := seat_most(case)) is None:
        return None
    layout, schedule = seated
    if not schedule.stranded():
        return Draft(layout, list_seats(schedule), solver="")
    searched = any_plan(case.hospital, {}, case.params)
    if searched is None or searched[1].value is None:
        return None
    return Draft(searched[0].preassignment(), searched[0].agenda(), solver="")


def _layout(case: Case) -> Preassignment:
    """Find a layout with room for the certain crowds or, failing that, any. Raises NoPlanError."""
    valuation, params = valuation_of(case), case.params
    counts = score(case.hospital, params).counts
    crowds = certain_crowds(valuation, params.rules.setup_blocks)
    for required in (crowds, []):
        if layout := layout_with_capacity(valuation, counts, required, [], params):
            return layout
    lenient = params.model_copy(update={"agenda": AgendaParams(partial=True)})
    return distribute(case.hospital, counts, lenient).candidates[0]
