"""Stage one: which boxes each specialty owns, given how many."""

from collections.abc import Mapping

from minga.corridors.deal import deal
from minga.corridors.exact import best_filling, nearest_filling
from minga.corridors.greedy import greedy_filling
from minga.corridors.joint import best_of_all
from minga.corridors.site import list_corridors
from minga.feasibility import require_possible
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Layouts, Preassignment
from minga.valuation import Valuation, first_owners


def distribute(hospital: Hospital, counts: Mapping[str, int], params: Params) -> Layouts:
    """Lay out these counts, or the nearest that the rules allow. Raises NoPlanError."""
    require_possible(hospital, params)
    valuation = Valuation(hospital, params)
    corridors = list_corridors(valuation)
    notes = []
    if params.corridors.method == "greedy":
        if filling := greedy_filling(valuation, corridors, counts):
            return Layouts((deal(valuation, corridors, filling),))
        notes.append("The greedy distribution broke a rule, so the exact model laid out the boxes.")
    filling = best_filling(valuation, corridors, counts, params)
    layout = deal(
        valuation, corridors, filling or nearest_filling(valuation, corridors, counts, params)
    )
    if changes := describe_changes(hospital, counts, layout):
        notes.append(f"No layout was found for the scored box counts, so they changed: {changes}.")
    best = best_of_all(hospital, first_counts(hospital, layout), params)
    return Layouts((best or layout,), tuple(notes))


def first_counts(hospital: Hospital, layout: Preassignment) -> dict[str, int]:
    owned = first_owners(layout, hospital.boxes)
    return {specialty.name: owned[specialty.name] for specialty in hospital.specialties}


def describe_changes(hospital: Hospital, counts: Mapping[str, int], layout: Preassignment) -> str:
    return ", ".join(
        f"{name} {counts[name]} → {count}"
        for name, count in first_counts(hospital, layout).items()
        if count != counts[name]
    )
