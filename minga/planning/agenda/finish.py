"""Turns a seating of everyone into the best agenda that the effort finds."""

import logging
from dataclasses import replace

from minga.domain import Draft, Hospital, Preassignment
from minga.params import Params
from minga.planning.agenda.sharing.choice import choose_further_owners, without_idle_owners
from minga.planning.agenda.solver import AgendaSolver
from minga.schedule import layout_problem
from minga.translation import message

log = logging.getLogger(__name__)

SEARCH_SHARES = (0.5, 0.4, 0.3, 0.0)
"""Of the effort's search: the share before further owners are chosen, and after each choice."""


def finish_agenda(
    hospital: Hospital,
    layout: Preassignment,
    solver: AgendaSolver,
    notes: tuple[str, ...],
    params: Params,
) -> Draft:
    """Raise the agenda's value, give shared boxes their further owners, and make the draft."""
    if hospital.has_vacancies:
        return _finish_with_sharing(hospital, layout, solver, notes, params)
    solver.raise_value()
    return solver.finish(layout, notes)


def _finish_with_sharing(
    hospital: Hospital,
    layout: Preassignment,
    solver: AgendaSolver,
    notes: tuple[str, ...],
    params: Params,
) -> Draft:
    """Choose further owners for the agenda, and the agenda for them, in turns.

    Neither step ever lowers the value.
    """
    solver.raise_value(SEARCH_SHARES[0])
    earlier_mips = 0
    for share in SEARCH_SHARES[1:]:
        log.info(message("Choosing further owners for the shared boxes"))
        shared, seats = choose_further_owners(hospital, layout, solver.schedule.seats(), params)
        if shared != layout:
            layout, earlier_mips = shared, earlier_mips + solver.mips
            solver = AgendaSolver(layout_problem(hospital, layout, params), params, seats)
        solver.raise_value(share)
    draft = replace(solver.finish(layout, notes), mips=earlier_mips + solver.mips)
    return without_idle_owners(hospital, draft, params)
