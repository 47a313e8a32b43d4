"""The range in which each specialty's count must lie."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from minga.domain import Hospital
from minga.errors import NoPlanError
from minga.score.demand import Demand


@dataclass(frozen=True)
class CountLimits:
    fewest: int
    cause: str
    """What sets `fewest`, in words for users."""
    most: int | None
    usable: int
    """The most boxes that its doctors can fill at once."""

    def allows(self, boxes: int) -> bool:
        return self.most is None or boxes <= self.most

    @property
    def max_useful(self) -> int:
        """The count past which a box is of no use, or is not allowed."""
        useful = self.usable if self.most is None else min(self.usable, self.most)
        return max(self.fewest, useful)


def find_limits(
    hospital: Hospital, demands: Mapping[str, Demand], sharing: bool = False
) -> dict[str, CountLimits]:
    """With `sharing`, `together` and `stays_in_corridor` are left to shared boxes."""
    owned = [(box, box.fixed_owners[0]) for box in hospital.boxes if box.fixed_owners]
    fixed = Counter(owner for _, owner in owned)
    equipped = Counter(owner for box, owner in owned if owner in box.equipped_for)
    paired = {n for r in hospital.relations if r.kind == "together" for n in (r.first, r.second)}
    limits = {}
    for specialty in sorted(hospital.specialties, key=lambda specialty: specialty.name):
        name, peak = specialty.name, demands[specialty.name].available.peak
        needs = {"equipment or owners": fixed[name], "min_boxes": specialty.min_boxes}
        if not sharing:
            needs["together"] = int(name in paired)
            needs["stays_in_corridor"] = int(specialty.stays_in_corridor and peak > 0)
        cause = max(needs, key=needs.__getitem__)
        usable = min(peak, equipped[name]) if specialty.needs_equipment else peak
        limits[name] = CountLimits(needs[cause], cause, specialty.max_boxes, usable)
    _refuse_empty_ranges(limits)
    return limits


def _refuse_empty_ranges(limits: Mapping[str, CountLimits]) -> None:
    facts = [
        f"quota: {name} must own at least {limit.fewest} ({limit.cause}), "
        f"but its max_boxes is {limit.most}."
        for name, limit in limits.items()
        if not limit.allows(limit.fewest)
    ]
    if facts:
        raise NoPlanError(facts, proven=True)
