"""Stage two: where each doctor sits in each block."""

import logging
from dataclasses import replace

from minga.agenda.attempt import Attempt
from minga.agenda.fallback import describe_stranded, find_other_layout, no_layout_can_work
from minga.corridors.deal import describe_changes, first_counts
from minga.errors import NoPlanError
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Draft, Layouts, Preassignment
from minga.seating.problem import layout_problem
from minga.sharing import choose_further_owners, has_vacancies, without_idle_owners

log = logging.getLogger(__name__)

SHARES = (0.5, 0.4, 0.3, 0.0)
"""Of the effort's MIPs: the share before further owners are chosen, and after each choice."""

NEAR_MISS = 3
"""With more doctor-days stranded, the next candidate, which differs little, is not worth a try."""


def solve_agenda(hospital: Hospital, layouts: Layouts, params: Params) -> Draft:
    """Plan the week in the first layout that seats everyone. Raises NoPlanError."""
    layout, attempt = seat_in_some_layout(hospital, layouts, params)
    notes = layouts.notes
    if layout not in layouts.candidates:
        note = "No agenda was found for the best layout, so another was taken"
        counts = first_counts(hospital, layouts.candidates[0])
        if changes := describe_changes(hospital, counts, layout):
            note += f", with other box counts: {changes}"
        notes += (f"{note}.",)
    if has_vacancies(hospital):
        return _finish_with_sharing(hospital, layout, attempt, notes, params)
    attempt.raise_value()
    return attempt.finish(layout, notes)


def _finish_with_sharing(
    hospital: Hospital,
    layout: Preassignment,
    attempt: Attempt,
    notes: tuple[str, ...],
    params: Params,
) -> Draft:
    """Choose further owners for the agenda, and the agenda for them, in turns. Neither loses."""
    attempt.raise_value(SHARES[0])
    earlier_mips = 0
    for share in SHARES[1:]:
        log.info("Choosing further owners for the shared boxes")
        shared, seats = choose_further_owners(hospital, layout, attempt.seating.seats(), params)
        if shared != layout:
            layout, earlier_mips = shared, earlier_mips + attempt.mips
            attempt = Attempt(layout_problem(hospital, layout, params), params, seats)
        attempt.raise_value(share)
    draft = replace(attempt.finish(layout, notes), mips=earlier_mips + attempt.mips)
    return without_idle_owners(hospital, draft, params)


def seat_in_some_layout(
    hospital: Hospital, layouts: Layouts, params: Params
) -> tuple[Preassignment, Attempt]:
    """Seat everyone or, with `agenda.partial` and no way to, as many as can be."""
    tried: list[tuple[Preassignment, Attempt]] = []
    try:
        for layout in layouts.candidates:
            attempt = Attempt(layout_problem(hospital, layout, params), params, layouts.agenda)
            if attempt.seat_everyone():
                return layout, attempt
            tried.append((layout, attempt))
            if len(tried) == 1 and no_layout_can_work(hospital, params):
                raise NoPlanError(describe_stranded(attempt.seating), proven=True)
            if len(attempt.seating.stranded()) > NEAR_MISS:
                break
        return find_other_layout(hospital, tried[0][0], tried[0][1].seating, params)
    except NoPlanError:
        if not params.agenda.partial:
            raise
    for _, attempt in tried:
        attempt.seat_most()
    return min(tried, key=lambda entry: entry[1].seating.blocks_stranded())
