"""Stage one: which boxes each specialty owns, given how many."""

from collections.abc import Mapping

from minga.corridors.campus import campus_filling, is_large
from minga.corridors.deal import deal, describe_changes, first_counts
from minga.corridors.exact import best_filling, nearest_filling
from minga.corridors.faults import keeps_rules
from minga.corridors.foresight import promising_layouts
from minga.corridors.greedy import greedy_filling
from minga.corridors.joining import with_freer_layouts, with_needed_owners
from minga.corridors.joint import best_of_all
from minga.corridors.site import Corridor, Filling, list_corridors
from minga.feasibility import require_possible
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Layouts
from minga.sharing import has_vacancies
from minga.thesis import solve_whole_model
from minga.valuation import Valuation


def distribute(hospital: Hospital, counts: Mapping[str, int], params: Params) -> Layouts:
    """Lay out these counts, or the nearest that the rules allow. Raises NoPlanError."""
    require_possible(hospital, params)
    if params.corridors.method == "whole":
        return solve_whole_model(hospital, params)
    valuation = Valuation(hospital, params)
    corridors = list_corridors(valuation)
    notes = []
    if params.corridors.method == "greedy":
        greedy = greedy_filling(valuation, corridors, counts)
        if keeps_rules(valuation, corridors, greedy):
            return Layouts((deal(valuation, corridors, greedy),))
        notes.append("The greedy distribution broke a rule, so the exact model laid out the boxes.")
    filling = _fill(valuation, corridors, counts, params)
    if not filling and has_vacancies(hospital):
        corridors = with_needed_owners(valuation, counts, params)
        filling = _fill(valuation, corridors, counts, params)
    filling = filling or nearest_filling(valuation, corridors, counts, params)
    layout = deal(valuation, corridors, filling)
    if changes := describe_changes(hospital, counts, layout):
        notes.append(f"No layout was found for the scored box counts, so they changed: {changes}.")
    counts = first_counts(hospital, layout)
    if best := best_of_all(hospital, counts, params):
        return Layouts((best,), tuple(notes))
    layouts = promising_layouts(valuation, corridors, counts, filling, params)
    if has_vacancies(hospital) and not is_large(corridors, counts):
        layouts = with_freer_layouts(valuation, counts, filling, layouts, params)
    return Layouts(layouts, tuple(notes))


def _fill(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], params: Params
) -> Filling | None:
    large = is_large(corridors, counts)
    in_parts = campus_filling(valuation, corridors, counts, params) if large else None
    return in_parts or best_filling(valuation, corridors, counts, params)
