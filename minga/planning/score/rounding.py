"""From fractional targets to whole boxes, or to the proof that no counts exist."""

import heapq
from collections import Counter
from collections.abc import Mapping

from minga.errors import NoPlanError
from minga.planning.score.limits import CountLimits
from minga.rules import RuleBook
from minga.solvers import Matching
from minga.translation import message


class Allotment:
    """Hands out boxes to specialties one by one, each a box that it may own.

    Boxes that are open to the same first owners are alike.
    """

    def __init__(self, rules: RuleBook) -> None:
        kinds = Counter(map(rules.possible_first_owners, rules.hospital.boxes))
        self.sizes = Counter(dict(enumerate(kinds.values())))
        """The number of boxes of each kind."""
        self.counts = dict.fromkeys(sorted(s.name for s in rules.hospital.specialties), 0)
        choices: dict[str, list[int]] = {name: [] for name in self.counts}
        for kind, owners in enumerate(kinds):
            for name in owners:
                choices[name].append(kind)
        self._matching = Matching(choices, self.sizes)

    def give(self, specialty: str) -> bool:
        """Give a specialty one more box, if any rearrangement frees one that it may own."""
        given = self._matching.add(specialty)
        if given:
            self.counts[specialty] += 1
        return given

    def rivals(self, refused: str) -> tuple[list[str], int]:
        """List the specialties that compete with one that was refused, and count their boxes."""
        names, kinds = self._matching.rivals(refused)
        return names, sum(self.sizes[kind] for kind in kinds)

    def unowned(self) -> tuple[list[str], int]:
        """List the specialties that could make room for a box left over, and count their boxes."""
        names, kinds = self._matching.could_move_over()
        return names, sum(self.sizes[kind] for kind in kinds)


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
