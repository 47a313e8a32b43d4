"""Stage two: where each doctor sits in each block."""

from minga.agenda.attempt import Attempt
from minga.agenda.fallback import find_other_layout
from minga.corridors.deal import describe_changes, first_counts
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Draft, Layouts
from minga.seating.problem import layout_problem


def solve_agenda(hospital: Hospital, layouts: Layouts, params: Params) -> Draft:
    """Plan the week in the first layout that seats everyone. Raises NoPlanError."""
    failures = []
    for layout in layouts.candidates:
        attempt = Attempt(layout_problem(hospital, layout, params), params, layouts.agenda)
        if attempt.seat_everyone():
            return attempt.finish(layout, layouts.notes)
        failures.append(attempt.seating)
    first = layouts.candidates[0]
    layout, attempt = find_other_layout(hospital, first, failures[0], params)
    note = "No agenda was found for the best layout, so another was taken"
    if changes := describe_changes(hospital, first_counts(hospital, first), layout):
        note += f", with other box counts: {changes}"
    return attempt.finish(layout, (*layouts.notes, f"{note}."))
