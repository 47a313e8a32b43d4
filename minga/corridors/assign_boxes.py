"""Turns counts per corridor into an owner for each box, and back."""

from collections import Counter
from collections.abc import Mapping

from minga.corridors.corridor_data import Corridor, CorridorCounts
from minga.corridors.suitability import Suitability
from minga.domain import Box, Hospital, Preassignment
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
    wishes = {box: specialty_of[doctor] for (doctor, _), box in valuation.rules.pinned.items()}
    owners = {box.name: box.fixed_owners for box in hospital.boxes}
    suitability = Suitability(valuation, sum(map(Counter, corridor_counts.values()), Counter()))
    for corridor in corridors:
        dealt = match_reserved(corridor, corridor_counts[corridor.name], wishes)
        if dealt is None:
            raise RuntimeError(
                f"the counts of corridor {corridor.name} leave a reserved box no owner"
            )
        left = Counter(corridor_counts[corridor.name]) - corridor.fixed - Counter(dealt.values())
        for box in corridor.plain:
            if left[wish := wishes.get(box.name, "")]:
                dealt[box.name] = wish
                left[wish] -= 1
        settled = {box.name: box.fixed_owners[0] for box in corridor.boxes if box.fixed_owners}
        queue = _in_walking_order(valuation, corridor.boxes, settled | dealt, left)
        rest = [box for box in corridor.plain if box.name not in dealt]
        dealt |= zip([box.name for box in rest], suitability.arrange(rest, queue), strict=True)
        owners |= {name: (owner,) for name, owner in dealt.items()}
        for box, name in corridor.joined:
            owners[box.name] = tuple(dict.fromkeys((*owners[box.name], name)))
    return Preassignment(owners)


def corridor_counts_of(valuation: Valuation, preassignment: Preassignment) -> CorridorCounts:
    return {
        name: dict(sorted(first_owners(preassignment, boxes).items()))
        for name, boxes in valuation.corridors.items()
    }


def first_counts(hospital: Hospital, layout: Preassignment) -> dict[str, int]:
    owned = first_owners(layout, hospital.boxes)
    return {specialty.name: owned[specialty.name] for specialty in hospital.specialties}


def describe_changes(hospital: Hospital, counts: Mapping[str, int], layout: Preassignment) -> str:
    return ", ".join(
        f"{name} {counts[name]} → {count}"
        for name, count in first_counts(hospital, layout).items()
        if count != counts[name]
    )


def match_reserved(
    corridor: Corridor, counts: dict[str, int], wishes: dict[str, str]
) -> dict[str, str] | None:
    """Give each reserved box an owner within these counts. None if there is no way."""
    if not corridor.reserved:
        return {}
    spare = Counter(counts) - corridor.fixed
    allowed = {
        box.name: sorted(
            (owner for owner in owners if spare[owner]),
            key=lambda owner: (owner != wishes.get(box.name), -spare[owner]),
        )
        for owners, boxes in corridor.reserved
        for box in boxes
    }
    matching = Matching(allowed, spare)
    if not all(map(matching.add, allowed)):
        return None
    return dict(matching.pairs())


def _in_walking_order(
    valuation: Valuation, boxes: list[Box], settled: dict[str, str], left: Counter[str]
) -> list[str]:
    """Specialties stand near their settled boxes, and next to those they work `together` with."""
    places = {settled[box.name]: place for place, box in enumerate(boxes) if box.name in settled}

    def position(specialty: str) -> tuple[float, str, str]:
        team = sorted(name for name in (specialty, *valuation.together_with[specialty]))
        near = next((places[name] for name in team if name in places), len(boxes) / 2)
        return places.get(specialty, (near + len(boxes) / 2) / 2), team[0], specialty

    return sorted(left.elements(), key=position)
