"""The rules on ownership that a filling breaks, for the methods that do not rest on a MIP."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from minga.corridors.assign_boxes import match_reserved
from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.rules import Valuation


def present_in(corridor: Corridor, owned: Mapping[str, int]) -> frozenset[str]:
    return corridor.fixed_presence.union(owned)


def homes_of(corridors: Iterable[Corridor], corridor_counts: CorridorCounts) -> dict[str, set[str]]:
    """The corridors in which each specialty owns a box."""
    homes: dict[str, set[str]] = defaultdict(set)
    for corridor in corridors:
        for name in present_in(corridor, corridor_counts[corridor.name]):
            homes[name].add(corridor.name)
    return homes


def corridor_faults(valuation: Valuation, corridor: Corridor, owned: dict[str, int]) -> int:
    here = present_in(corridor, owned)
    return (
        sum(len(here & valuation.rules.barred_neighbours[name]) for name in here)
        + len(set(corridor.required) - here)
        + len(here & corridor.barred)
        + (sum(owned.values()) != corridor.size)
        + (not Counter(owned) >= corridor.fixed)
        + (match_reserved(corridor, owned, {}) is None)
    )


def parted_pairs(
    valuation: Valuation, homes: Mapping[str, set[str]], specialties: Iterable[str]
) -> set[tuple[str, str]]:
    """The `together` pairs of these specialties that share no corridor."""
    return {
        (min(name, partner), max(name, partner))
        for name in specialties
        for partner in valuation.rules.required_neighbours[name]
        if homes[name].isdisjoint(homes[partner])
    }


def keeps_rules(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> bool:
    parted = parted_pairs(valuation, homes_of(corridors, corridor_counts), valuation.specialties)
    return not parted and not any(
        corridor_faults(valuation, c, corridor_counts[c.name]) for c in corridors
    )
