"""The rule `quota`."""

from collections import Counter
from collections.abc import Iterator

from minga.domain import listing
from minga.rules.ownership import Ownership
from minga.rules.rule import Restriction, Rule


class Quota(Rule):
    """A specialty is the first owner of between `min_boxes` and `max_boxes` boxes [4.6]."""

    name = "quota"

    def count_range(self, specialty: str) -> tuple[int, int | None]:
        return self.specialties[specialty].min_boxes, self.specialties[specialty].max_boxes

    def contradictions(self) -> Iterator[str]:
        specialties, boxes = self.hospital.specialties, self.hospital.boxes
        if (least := sum(specialty.min_boxes for specialty in specialties)) > len(boxes):
            yield (
                f"The {len(specialties)} specialties must own at least {least} boxes between them, "
                f"but the boxes number {len(boxes)} (quota)."
            )
        limits = [len(boxes) if s.max_boxes is None else s.max_boxes for s in specialties]
        if sum(limits) < len(boxes):
            yield (
                f"The {len(boxes)} boxes each need an owner, but the specialties' max_boxes add up "
                f"to {sum(limits)} (one_owner, quota)."
            )
        for name, most in zip(self.specialties, limits, strict=True):
            fixed = [box.name for box in boxes if box.fixed_owners[:1] == (name,)]
            if len(fixed) > most:
                yield f"{name} must own {listing(fixed)}, but max_boxes is {most} (quota)."

    def broken_by(self, ownership: Ownership) -> Iterator[str]:
        counts = Counter(owners[0] for owners in ownership.owners.values() if owners)
        for name in self.specialties:
            count, (fewest, most) = counts[name], self.count_range(name)
            if count < fewest or (most is not None and count > most):
                limit = f"at least {fewest}" if count < fewest else f"at most {most}"
                yield f"{name} would own {count} of the boxes, and must own {limit} (quota)."

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fewest = f"must own at least {specialty.min_boxes} of the boxes"
            most = f"may own at most {specialty.max_boxes} of the boxes"
            yield from self.specialty_restriction(specialty, "min_boxes", fewest, 0, "0")
            yield from self.specialty_restriction(specialty, "max_boxes", most, None, "blank")
