"""Stage one: which boxes each specialty owns, given how many."""

from collections.abc import Mapping

from minga.domain import Hospital, Layouts
from minga.params import Params
from minga.planning.corridors.assign_boxes import assign_boxes, describe_changes, first_counts
from minga.planning.corridors.campus import is_large
from minga.planning.corridors.corridor_data import list_corridors
from minga.planning.corridors.division import divide_counts
from minga.planning.corridors.exact import nearest_corridor_counts
from minga.planning.corridors.faults import keeps_rules
from minga.planning.corridors.greedy import greedy_corridor_counts
from minga.planning.corridors.rank_layouts import ranked_variants
from minga.planning.corridors.shared_owners import with_needed_owners, with_shared_layouts
from minga.planning.corridors.whole_model import optimal_layout
from minga.planning.whole_model import solve_whole_model
from minga.rules import Valuation
from minga.translation import message


def distribute(hospital: Hospital, counts: Mapping[str, int], params: Params) -> Layouts:
    """Lay out these counts, or the nearest that the rules allow. Raises NoPlanError."""
    if params.corridors.method == "whole":
        return solve_whole_model(hospital, params)
    valuation = Valuation(hospital, params)
    corridors = list_corridors(valuation)
    notes = []
    if params.corridors.method == "greedy":
        greedy = greedy_corridor_counts(valuation, corridors, counts)
        if keeps_rules(valuation, corridors, greedy):
            return Layouts((assign_boxes(valuation, corridors, greedy),))
        notes.append(
            message("The greedy distribution broke a rule, so the exact model laid out the boxes.")
        )
    division = divide_counts(valuation, corridors, counts, params)
    if not division.corridor_counts and hospital.has_vacancies:
        corridors = with_needed_owners(valuation, counts, params)
        division = divide_counts(valuation, corridors, counts, params)
    corridor_counts = division.corridor_counts or nearest_corridor_counts(
        valuation, corridors, counts, params
    )
    layout = assign_boxes(valuation, corridors, corridor_counts)
    if changes := describe_changes(hospital, counts, layout):
        notes.append(
            message(
                "No layout was found for the scored box counts, so they changed: {changes}.",
                changes=changes,
            )
        )
    # Further owners might allow better layouts than the division knows of.
    bound = (
        None
        if changes or hospital.has_vacancies or not division.corridor_counts
        else division.bound
    )
    counts = first_counts(hospital, layout)
    if best := optimal_layout(hospital, counts, params):
        return Layouts((best,), tuple(notes), bound=bound)
    layouts = ranked_variants(valuation, corridors, counts, corridor_counts, params)
    if hospital.has_vacancies and not is_large(corridors, counts):
        layouts = with_shared_layouts(valuation, counts, corridor_counts, layouts, params)
    return Layouts(layouts, tuple(notes), bound=bound)
