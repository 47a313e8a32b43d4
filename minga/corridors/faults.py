"""Checks counts per corridor against the rules on ownership, for the methods that use no MIP."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from minga.corridors.assign_boxes import match_reserved
from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.rules import Valuation


def present_in(corridor: Corridor, owned: Mapping[str, int]) -> frozenset[str]:
    """Return the specialties that own a box in a corridor, the fixed owners included."""
    return corridor.fixed_presence.union(owned)


def find_own_corridors(
    corridors: Iterable[Corridor], corridor_counts: CorridorCounts
) -> dict[str, set[str]]:
    """Find the corridors in which each specialty owns a box."""
    own_corridors: dict[str, set[str]] = defaultdict(set)
    for corridor in corridors:
        for name in present_in(corridor, corridor_counts[corridor.name]):
            own_corridors[name].add(corridor.name)
    return own_corridors


def corridor_faults(valuation: Valuation, corridor: Corridor, owned: dict[str, int]) -> int:
    """Count the breaches of the rules on ownership within one corridor."""
    here = present_in(corridor, owned)
    return (
        sum(len(here & valuation.rules.barred_neighbours[name]) for name in here)
        + len(set(corridor.required) - here)
        + len(here & corridor.barred)
        + (sum(owned.values()) != corridor.size)
        + (not Counter(owned) >= corridor.fixed)
        + (match_reserved(corridor, owned, {}) is None)
    )


def unmet_pairs(
    valuation: Valuation, own_corridors: Mapping[str, set[str]], specialties: Iterable[str]
) -> set[tuple[str, str]]:
    """Find the pairs, involving these specialties, that must share a corridor and do not."""
    return {
        (min(name, partner), max(name, partner))
        for name in specialties
        for partner in valuation.rules.required_neighbours[name]
        if own_corridors[name].isdisjoint(own_corridors[partner])
    }


def keeps_rules(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> bool:
    """Tell whether these counts per corridor keep every rule on ownership."""
    unmet = unmet_pairs(
        valuation, find_own_corridors(corridors, corridor_counts), valuation.specialties
    )
    return not unmet and not any(
        corridor_faults(valuation, c, corridor_counts[c.name]) for c in corridors
    )
