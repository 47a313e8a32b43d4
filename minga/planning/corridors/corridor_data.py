"""Stage one's data: each corridor, with what is already fixed about its boxes."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import accumulate

from minga.domain import Box, Doctor
from minga.rules import Valuation

CorridorCounts = dict[str, dict[str, int]]
"""By corridor: how many boxes each specialty present owns there, as their first owner."""


@dataclass(frozen=True, eq=False)
class Corridor:
    """A corridor's boxes, grouped by who may own them, and who must or must not be present."""

    name: str
    boxes: list[Box]
    fixed: Counter[str]
    """Boxes by fixed first owner."""
    fixed_presence: frozenset[str]
    """Every fixed owner, the further owners of shared boxes too, and those that have joined."""
    reserved: list[tuple[tuple[str, ...], list[Box]]]
    """Boxes that only some specialties may own, with those specialties."""
    plain: list[Box]
    """Boxes that anyone may own."""
    required: tuple[str, ...]
    barred: frozenset[str]
    """Specialties that a pinned doctor needs here, and those that one keeps out."""
    vacancies: tuple[tuple[tuple[str, ...], list[Box]], ...] = ()
    """Specialties that a rule may need here, with a box for each place open to them as further
    owners. Empty where only first and fixed owners are to count."""
    joined: tuple[tuple[Box, str], ...] = ()
    """The further owners that stage one has chosen."""

    @property
    def size(self) -> int:
        """The number of boxes."""
        return len(self.boxes)

    def room(self, specialty: str) -> int:
        """Return the most boxes that a specialty could own here."""
        if specialty in self.barred:
            return 0
        reserved = sum(len(boxes) for owners, boxes in self.reserved if specialty in owners)
        return self.fixed[specialty] + len(self.plain) + reserved

    def counts(self, specialty: str, most: int) -> range:
        """List the numbers of boxes, other than none, that a specialty could own here."""
        return range(max(self.fixed[specialty], 1), min(most, self.room(specialty)) + 1)


def list_corridors(valuation: Valuation, sharing: bool = False) -> list[Corridor]:
    """Describe each of the hospital's corridors for stage one.

    Bounds and proofs need `sharing`, which lets further owners meet the rules.
    """
    pinned = pinned_doctors(valuation)
    corridors = [_corridor(valuation, name, pinned) for name in valuation.corridors]
    return [_with_vacancies(valuation, c, pinned) for c in corridors] if sharing else corridors


def free_ranges(valuation: Valuation) -> dict[str, tuple[int, int]]:
    """Give the fewest and the most boxes that the rules allow each specialty."""
    boxes = len(valuation.hospital.boxes)
    ranges = {name: valuation.rules.count_range(name) for name in valuation.specialties}
    return {name: (few, boxes if most is None else most) for name, (few, most) in ranges.items()}


def has_more_binaries(
    corridors: list[Corridor], ranges: Mapping[str, tuple[int, int]], limit: int
) -> bool:
    """Tell whether the exact model has more binary variables than this, without building it."""
    binaries = (len(c.counts(name, most)) for name, (_, most) in ranges.items() for c in corridors)
    return any(total > limit for total in accumulate(binaries))


def layout_value(valuation: Valuation, corridor_counts: CorridorCounts) -> float:
    """Give the value of any layout with these counts per corridor."""
    return math.fsum(map(valuation.corridor_value, corridor_counts.values()))


def exact_ranges(counts: Mapping[str, int]) -> dict[str, tuple[int, int]]:
    """Turn box counts into ranges that allow just those counts."""
    return {name: (count, count) for name, count in counts.items()}


def _corridor(valuation: Valuation, name: str, pinned: Mapping[str, list[Doctor]]) -> Corridor:
    boxes = valuation.corridors[name]
    everyone = tuple(valuation.specialties)
    groups: dict[tuple[str, ...], list[Box]] = {}
    for box in boxes:
        if not box.fixed_owners:
            owners = valuation.rules.allowed_owners(box)
            for doctor in pinned.get(box.name, ()):
                owners = tuple(name for name in owners if valuation.rules.admits(name, doctor))
            groups.setdefault(owners, []).append(box)
    plain = groups.pop(everyone, [])
    pinned_specialties = sorted(
        {doctor.specialty for box in boxes for doctor in pinned.get(box.name, ())}
    )
    return Corridor(
        name,
        boxes,
        Counter(box.fixed_owners[0] for box in boxes if box.fixed_owners),
        frozenset(owner for box in boxes for owner in box.fixed_owners),
        list(groups.items()),
        plain,
        tuple(
            specialty for specialty in pinned_specialties if specialty in valuation.rules.confined
        ),
        frozenset(
            other
            for specialty in pinned_specialties
            for other in valuation.rules.avoided_by[specialty]
        ),
    )


def _with_vacancies(
    valuation: Valuation, corridor: Corridor, pinned: Mapping[str, list[Doctor]]
) -> Corridor:
    """Add the vacancies that could help a specialty that a rule wants in some corridor."""
    groups: dict[tuple[str, ...], list[Box]] = {}
    decided = corridor.fixed_presence | corridor.barred
    for box in corridor.boxes:
        if names := tuple(
            name
            for name in valuation.rules.possible_further_owners(box)
            if name not in decided
            and (valuation.rules.required_neighbours[name] or name in valuation.rules.confined)
            and all(valuation.rules.admits(name, doctor) for doctor in pinned.get(box.name, ()))
        ):
            groups.setdefault(names, []).extend([box] * box.vacancies)
    return replace(corridor, vacancies=tuple(groups.items()))


def pinned_doctors(valuation: Valuation) -> dict[str, list[Doctor]]:
    """List, by box, the pinned doctors who cannot spend the whole of that day on procedures."""
    doctors = {doctor.name: doctor for doctor in valuation.hospital.doctors}
    pinned: dict[str, list[Doctor]] = {}
    for (name, day), box in valuation.rules.pinned.items():
        doctor = doctors[name]
        for workday in doctor.workdays:
            consults = workday.no_procedures or len(workday.blocks) > doctor.procedure_blocks
            if workday.day == day and (consults or not workday.recurrence.is_weekly):
                pinned.setdefault(box, []).append(doctor)
    return pinned
