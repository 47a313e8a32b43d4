"""The thesis's greedy distribution (Algorithm 6)."""

from collections import Counter
from collections.abc import Mapping

from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
from minga.rules import Valuation


def greedy_corridor_counts(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int]
) -> CorridorCounts:
    """Let the specialties take the next free boxes in turn. The result may break a rule.

    Unlike the printed algorithm, a specialty is present only where it really took a box, and it
    begins in a corridor that it already has, or shares with a partner that it works with.
    """
    owned = {corridor.name: Counter(corridor.fixed) for corridor in corridors}
    plain = {corridor.name: len(corridor.plain) for corridor in corridors}
    left = Counter(counts) - sum(owned.values(), Counter())

    def may_enter(corridor: Corridor, specialty: str) -> bool:
        neighbours = corridor.fixed_presence | set(owned[corridor.name])
        return (
            specialty not in corridor.barred
            and not neighbours & valuation.rules.barred_neighbours[specialty]
        )

    def take(corridor: Corridor, specialty: str, count: int) -> None:
        if count:
            owned[corridor.name][specialty] += count
            left[specialty] -= count

    for corridor in corridors:
        for owners, boxes in corridor.reserved:
            for _ in boxes:
                if takers := [name for name in owners if left[name] and may_enter(corridor, name)]:
                    take(corridor, max(takers, key=lambda name: left[name]), 1)
    for specialty in _specialty_order(valuation, counts):
        team = {specialty} | valuation.rules.required_neighbours[specialty]
        for corridor in sorted(corridors, key=lambda c: team.isdisjoint(owned[c.name])):
            if left[specialty] and plain[corridor.name] and may_enter(corridor, specialty):
                count = min(left[specialty], plain[corridor.name])
                take(corridor, specialty, count)
                plain[corridor.name] -= count
    for (
        corridor
    ) in corridors:  # Specialties that could enter no corridor fill the boxes that are left.
        for specialty in list(left.elements())[: corridor.size - owned[corridor.name].total()]:
            take(corridor, specialty, 1)
    return {name: dict(sorted(boxes.items())) for name, boxes in owned.items()}


def _specialty_order(valuation: Valuation, counts: Mapping[str, int]) -> list[str]:
    """Order the specialties: those kept apart, those kept together, then the rest.

    Each group goes by falling count, and a specialty is followed at once by its partners.
    """
    order: dict[str, None] = {}

    def add(specialty: str) -> None:
        if specialty not in order:
            order[specialty] = None
            for partners in (
                valuation.rules.required_neighbours[specialty],
                valuation.rules.barred_neighbours[specialty],
            ):
                for partner in sorted(partners, key=lambda name: (-counts[name], name)):
                    add(partner)

    def priority(name: str) -> tuple[bool, bool, int, str]:
        return (
            not valuation.rules.barred_neighbours[name],
            not valuation.rules.required_neighbours[name],
            -counts[name],
            name,
        )

    for specialty in sorted(counts, key=priority):
        add(specialty)
    return list(order)
