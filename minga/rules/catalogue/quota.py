"""The rule `quota`."""

from collections import Counter
from collections.abc import Iterator

from minga.rules.ownership import Ownership
from minga.rules.rule import Restriction, Rule
from minga.translation import listing, message


class QuotaRule(Rule):
    """A specialty is the first owner of between `min_boxes` and `max_boxes` boxes [4.6]."""

    name = "quota"

    def count_range(self, specialty: str) -> tuple[int, int | None]:
        return self.specialties[specialty].min_boxes, self.specialties[specialty].max_boxes

    def contradictions(self) -> Iterator[str]:
        specialties, boxes = self.hospital.specialties, self.hospital.boxes
        if (least := sum(specialty.min_boxes for specialty in specialties)) > len(boxes):
            yield message(
                "The {n} specialties must own at least {least} boxes between them, but the "
                "boxes number {boxes} (quota).",
                n=len(specialties),
                least=least,
                boxes=len(boxes),
            )
        limits = [len(boxes) if s.max_boxes is None else s.max_boxes for s in specialties]
        if sum(limits) < len(boxes):
            yield message(
                "The {n} boxes each need an owner, but the specialties' max_boxes add up to "
                "{limits} (one_owner, quota).",
                n=len(boxes),
                limits=sum(limits),
            )
        owned = [(box.name, box.fixed_owners[0]) for box in boxes if box.fixed_owners]
        for name, most in zip(self.specialties, limits, strict=True):
            fixed = [box for box, owner in owned if owner == name]
            if len(fixed) > most:
                yield message(
                    "{name} must own {fixed}, but max_boxes is {most} (quota).",
                    name=name,
                    fixed=listing(fixed),
                    most=most,
                )

    def broken_by(self, ownership: Ownership) -> Iterator[str]:
        counts = Counter(owners[0] for owners in ownership.owners.values() if owners)
        for name in self.specialties:
            count, (fewest, most) = counts[name], self.count_range(name)
            if count < fewest or (most is not None and count > most):
                limit = (
                    message("at least {fewest}", fewest=fewest)
                    if count < fewest
                    else message("at most {most}", most=most)
                )
                yield message(
                    "{name} would own {count} of the boxes, and must own {limit} (quota).",
                    name=name,
                    count=count,
                    limit=limit,
                )

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fewest = message(
                "must own at least {min_boxes} of the boxes", min_boxes=specialty.min_boxes
            )
            most = message(
                "may own at most {max_boxes} of the boxes", max_boxes=specialty.max_boxes
            )
            yield from self.specialty_restriction(specialty, "min_boxes", fewest, 0, "0")
            yield from self.specialty_restriction(
                specialty, "max_boxes", most, None, message("blank")
            )
