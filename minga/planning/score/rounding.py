"""From fractional targets to whole boxes, or to the proof that no counts exist."""

import heapq
from collections.abc import Mapping

from minga.errors import NoPlanError
from minga.planning.score.allotment import Allotment
from minga.planning.score.limits import CountLimits
from minga.rules import RuleBook
from minga.translation import message


def round_targets(
    rules: RuleBook, targets: Mapping[str, float], limits: Mapping[str, CountLimits]
) -> dict[str, int]:
    """Round the targets to whole counts that add up to the boxes. Raises NoPlanError.

    It meets every minimum, then gives each further box to the specialty with the best claim.
    """
    allotment = Allotment(rules)
    _meet_minimums(allotment, limits)
    counts = allotment.counts

    def claim(name: str) -> tuple[tuple[float, ...], str]:
        return _claim(rules, name, counts[name], targets[name], limits[name]), name

    queue = sorted(map(claim, limits))
    left = len(rules.hospital.boxes) - sum(counts.values())
    while left and queue:
        _, name = heapq.heappop(queue)
        if limits[name].allows(counts[name] + 1) and allotment.give(name):
            left -= 1
            heapq.heappush(queue, claim(name))
    if left:
        raise _too_many_boxes(allotment)
    return counts


def _claim(
    rules: RuleBook, name: str, count: int, target: float, limits: CountLimits
) -> tuple[float, ...]:
    """Rank a specialty's claim to one more box, the best lowest.

    First comes the largest remainder among those still short. Then spare boxes go in proportion to
    the boxes in use, and last of all to exclusive specialties.
    """
    if count < limits.max_useful:
        return 0, round(count - target, 9)
    in_use = limits.usable if rules.most_usable(name) is None else 0
    return 1, name in rules.selective, -in_use / (count + 1), count


def _meet_minimums(allotment: Allotment, limits: Mapping[str, CountLimits]) -> None:
    for name, limit in limits.items():
        if not all(allotment.give(name) for _ in range(limit.fewest)):
            raise _too_few_boxes(allotment, limits, name)


def _too_few_boxes(
    allotment: Allotment, limits: Mapping[str, CountLimits], name: str
) -> NoPlanError:
    rivals, boxes = allotment.rivals(name)
    if sum(limit.fewest for limit in limits.values()) > allotment.sizes.total():
        rivals, boxes = [name for name in limits if limits[name].fewest], allotment.sizes.total()
    needed = sum(limits[rival].fewest for rival in rivals)
    facts = [
        message(
            "quota: these minimums add up to {needed}, but the boxes open to them are {boxes}.",
            needed=needed,
            boxes=boxes,
        )
    ]
    facts += [
        message(
            "{r} must own at least {fewest} ({cause}).",
            r=r,
            fewest=limits[r].fewest,
            cause=limits[r].cause,
        )
        for r in rivals
    ]
    return NoPlanError(facts, proven=True)


def _too_many_boxes(allotment: Allotment) -> NoPlanError:
    names, boxes = allotment.unowned()
    allowed = sum(allotment.counts[name] for name in names)
    facts = [
        message(
            "quota: these max_boxes add up to {allowed}, but the boxes that no other specialty "
            "may own are {boxes}.",
            allowed=allowed,
            boxes=boxes,
        )
    ]
    facts += [
        message("{name} may own at most {counts}.", name=name, counts=allotment.counts[name])
        for name in names
    ]
    return NoPlanError(facts, proven=True)
