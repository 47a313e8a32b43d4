"""Makes a draft for a blank building, from stage one's layouts."""

from dataclasses import replace

from minga.domain import Baseline, Draft, Hospital, Layouts, Preassignment
from minga.errors import NoPlanError
from minga.params import Params
from minga.planning.agenda import AgendaSolver
from minga.planning.corridors import (
    describe_changes,
    find_other_layout,
    first_counts,
    no_layout_can_work,
)
from minga.schedule import describe_stranded, layout_problem
from minga.solvers import out_of_time
from minga.translation import message


def solve_agenda(hospital: Hospital, layouts: Layouts, params: Params) -> Draft:
    """Plan the week in the best layout, or in another if that has no agenda. Raises NoPlanError."""
    layout, solver = seat_in_some_layout(hospital, layouts, params)
    notes = layouts.notes
    if layout != layouts.candidates[0]:
        note = message("No agenda was found for the best layout, so another was taken")
        counts = first_counts(hospital, layouts.candidates[0])
        if changes := describe_changes(hospital, counts, layout):
            note += message(", with other box counts: {changes}", changes=changes)
        notes += (note + ".",)
    draft = solver.finish(notes)
    # Stage one counted on every pin, which a partial plan may not keep.
    covered = layout in layouts.candidates and not any(seat.unseated for seat in draft.agenda)
    return replace(draft, layout_bound=layouts.bound) if covered else draft


def seat_in_some_layout(
    hospital: Hospital, layouts: Layouts, params: Params, baseline: Baseline | None = None
) -> tuple[Preassignment, AgendaSolver]:
    """Find a layout that seats everyone, and return it with the solver that holds its seating.

    Where none is found, it seats as many as it can with `agenda.partial`, and else raises
    NoPlanError.
    """
    layout = layouts.candidates[0]
    solver = AgendaSolver(layout_problem(hospital, layout, params), layouts.agenda)
    if solver.seat_everyone():
        return layout, solver
    try:
        if out_of_time(essential=True):
            raise NoPlanError(describe_stranded(solver.schedule), proven=False)
        if no_layout_can_work(hospital, params):
            raise NoPlanError(describe_stranded(solver.schedule), proven=True)
        return find_other_layout(hospital, layout, solver.schedule, params, baseline)
    except NoPlanError:
        if not params.agenda.partial:
            raise
    solver.seat_most()
    return layout, solver
