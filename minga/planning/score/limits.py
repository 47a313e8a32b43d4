"""The range in which each specialty's count must lie."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from minga.errors import NoPlanError
from minga.planning.score.demand import Demand
from minga.rules import RuleBook
from minga.translation import message


@dataclass(frozen=True)
class CountLimits:
    """The fewest and the most boxes that one specialty may own, and how many it can use."""

    fewest: int
    cause: str
    """What sets `fewest`, in words for users."""
    most: int | None
    usable: int
    """The most boxes that its doctors can fill at once."""

    def allows(self, boxes: int) -> bool:
        """Tell whether this many boxes is within the maximum."""
        return self.most is None or boxes <= self.most

    @property
    def max_useful(self) -> int:
        """The count past which a box is of no use, or is not allowed."""
        useful = self.usable if self.most is None else min(self.usable, self.most)
        return max(self.fewest, useful)


def find_limits(
    rules: RuleBook, demands: Mapping[str, Demand], sharing: bool = False
) -> dict[str, CountLimits]:
    """Work out each specialty's range. Raises NoPlanError if one is empty.

    With `sharing`, a specialty that must be in some corridor may be there as a further owner.
    """
    fixed = Counter(box.fixed_owners[0] for box in rules.hospital.boxes if box.fixed_owners)
    limits = {}
    for name in sorted(demands):
        peak, (fewest, most) = demands[name].available.peak, rules.count_range(name)
        needs = {message("equipment or owners"): fixed[name], "min_boxes": fewest}
        if not sharing:
            needs |= {rule.name: 1 for pair, rule in rules.must_meet.items() if name in pair}
            needs |= {rule.name: int(peak > 0) for rule in rules.confined.get(name, ())}
        cause, usable = max(needs, key=needs.__getitem__), rules.most_usable(name)
        usable = peak if usable is None else min(peak, usable)
        limits[name] = CountLimits(needs[cause], cause, most, usable)
    _refuse_empty_ranges(limits)
    return limits


def _refuse_empty_ranges(limits: Mapping[str, CountLimits]) -> None:
    facts = [
        message(
            "quota: {name} must own at least {fewest} ({cause}), but its max_boxes is {most}.",
            name=name,
            fewest=limit.fewest,
            cause=limit.cause,
            most=limit.most,
        )
        for name, limit in limits.items()
        if not limit.allows(limit.fewest)
    ]
    if facts:
        raise NoPlanError(facts, proven=True)
