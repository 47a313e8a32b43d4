"""Checks counts per corridor against the rules on ownership, for the methods that use no MIP."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from minga.planning.corridors.assign_boxes import match_reserved
from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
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


def keeps_rules(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> bool:
    """Tell whether these counts per corridor keep every rule on ownership."""
    own_corridors = find_own_corridors(corridors, corridor_counts)
    return all(
        own_corridors[first] & own_corridors[second] for first, second in valuation.rules.must_meet
    ) and not any(corridor_faults(valuation, c, corridor_counts[c.name]) for c in corridors)
