"""Turns counts per corridor into an owner for each box, and back."""

from collections import Counter
from collections.abc import Mapping

from minga.domain import Box, Hospital, Preassignment
from minga.planning.corridors.corridor_data import Corridor, CorridorCounts
from minga.planning.corridors.suitability import Suitability
from minga.rules import Valuation, first_owners
from minga.solvers import Matching


def assign_boxes(
    valuation: Valuation, corridors: list[Corridor], corridor_counts: CorridorCounts
) -> Preassignment:
    """Give each box an owner, within the counts of its corridor.

    A specialty's boxes come side by side, unless they are fixed, reserved or suit it less.
    """
    hospital = valuation.hospital
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    preferred = {box: specialty_of[doctor] for (doctor, _), box in valuation.rules.pinned.items()}
    owners = {box.name: box.fixed_owners for box in hospital.boxes}
    suitability = Suitability(valuation, sum(map(Counter, corridor_counts.values()), Counter()))
    for corridor in corridors:
        assigned = match_reserved(corridor, corridor_counts[corridor.name], preferred)
        if assigned is None:
            raise RuntimeError(
                f"the counts of corridor {corridor.name} leave a reserved box no owner"
            )
        left = Counter(corridor_counts[corridor.name]) - corridor.fixed - Counter(assigned.values())
        for box in corridor.plain:
            if left[wanted := preferred.get(box.name, "")]:
                assigned[box.name] = wanted
                left[wanted] -= 1
        placed = {box.name: box.fixed_owners[0] for box in corridor.boxes if box.fixed_owners}
        queue = _in_walking_order(valuation, corridor.boxes, placed | assigned, left)
        rest = [box for box in corridor.plain if box.name not in assigned]
        assigned |= zip([box.name for box in rest], suitability.arrange(rest, queue), strict=True)
        owners |= {name: (owner,) for name, owner in assigned.items()}
        for box, name in corridor.joined:
            owners[box.name] = tuple(dict.fromkeys((*owners[box.name], name)))
    return Preassignment(owners)


def corridor_counts_of(valuation: Valuation, preassignment: Preassignment) -> CorridorCounts:
    """Count the boxes that each specialty has in each corridor, as their first owner."""
    return {
        name: dict(sorted(first_owners(preassignment, boxes).items()))
        for name, boxes in valuation.corridors.items()
    }


def first_counts(hospital: Hospital, layout: Preassignment) -> dict[str, int]:
    """Count the boxes of which each specialty is the first owner."""
    owned = first_owners(layout, hospital.boxes)
    return {specialty.name: owned[specialty.name] for specialty in hospital.specialties}


def describe_changes(hospital: Hospital, counts: Mapping[str, int], layout: Preassignment) -> str:
    """Say where a layout's box counts differ from `counts`, as in "Eye 3 → 2"."""
    return ", ".join(
        f"{name} {counts[name]} → {count}"
        for name, count in first_counts(hospital, layout).items()
        if count != counts[name]
    )


def match_reserved(
    corridor: Corridor, counts: dict[str, int], preferred: dict[str, str]
) -> dict[str, str] | None:
    """Give each reserved box an owner within these counts. None if there is no way."""
    if not corridor.reserved:
        return {}
    spare = Counter(counts) - corridor.fixed
    allowed = {
        box.name: sorted(
            (owner for owner in owners if spare[owner]),
            key=lambda owner: (owner != preferred.get(box.name), -spare[owner]),
        )
        for owners, boxes in corridor.reserved
        for box in boxes
    }
    matching = Matching(allowed, spare)
    if not all(map(matching.add, allowed)):
        return None
    return dict(matching.pairs())


def _in_walking_order(
    valuation: Valuation, boxes: list[Box], placed: dict[str, str], left: Counter[str]
) -> list[str]:
    """Order the owners of a corridor's remaining boxes as one walks along it.

    Specialties stand near the boxes that they already have, and next to those that they work
    `together` with.
    """
    places = {placed[box.name]: place for place, box in enumerate(boxes) if box.name in placed}

    def position(specialty: str) -> tuple[float, str, str]:
        team = sorted(name for name in (specialty, *valuation.together_with[specialty]))
        near = next((places[name] for name in team if name in places), len(boxes) / 2)
        return places.get(specialty, (near + len(boxes) / 2) / 2), team[0], specialty

    return sorted(left.elements(), key=position)
