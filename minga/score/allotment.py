"""Counts that real boxes can meet: `only_for` and fixed owners make this a matching."""

from collections import Counter, deque
from collections.abc import Iterable, Sequence

from minga.domain import Box

Kind = tuple[str, ...]
"""The specialties that may be a box's first owner. Boxes of one kind are interchangeable."""


class Allotment:
    """Hands out boxes one by one, moving earlier ones between kinds where that makes room.

    The counts that can be met form a polymatroid. So a specialty that is refused once is refused
    for good, and no order of asking ends with fewer boxes handed out than another.
    """

    def __init__(self, boxes: Iterable[Box], specialties: Sequence[str]) -> None:
        anyone = tuple(specialties)
        self.sizes = Counter(box.fixed_owners[:1] or box.only_for or anyone for box in boxes)
        self.counts = dict.fromkeys(specialties, 0)
        self._holders: dict[Kind, Counter[str]] = {kind: Counter() for kind in self.sizes}
        self._kinds = {name: [kind for kind in self.sizes if name in kind] for name in specialties}

    def give(self, specialty: str) -> bool:
        """Give the specialty one more box, if any rearrangement frees one that it may own."""
        yields_to, found = self._search(specialty)
        if found is None:
            return False
        taker, kind = found
        self._holders[kind][taker] += 1
        while (swap := yields_to[taker]) is not None:
            self._holders[swap[1]][taker] -= 1
            taker, kind = swap
            self._holders[kind][taker] += 1
        self.counts[specialty] += 1
        return True

    def rivals(self, refused: str) -> tuple[list[str], int]:
        """The specialties that compete with one that was refused, and the boxes open to them."""
        rivals = sorted(self._search(refused)[0])
        kinds = {kind for name in rivals for kind in self._kinds[name]}
        return rivals, sum(self.sizes[kind] for kind in kinds)

    def unowned(self) -> tuple[list[str], int]:
        """The specialties that could make room for a box left over, and the boxes left to them."""
        kinds = [kind for kind in self.sizes if self._has_room(kind)]
        for kind in kinds:
            for name in kind:
                held = (other for other in self._kinds[name] if self._holders[other][name])
                kinds.extend([other for other in held if other not in kinds])
        return sorted({name for kind in kinds for name in kind}), sum(self.sizes[k] for k in kinds)

    def _has_room(self, kind: Kind) -> bool:
        return self._holders[kind].total() < self.sizes[kind]

    def _search(
        self, specialty: str
    ) -> tuple[dict[str, tuple[str, Kind] | None], tuple[str, Kind] | None]:
        """Breadth first: who would yield which kind to whom, and who reaches a free box."""
        yields_to: dict[str, tuple[str, Kind] | None] = {specialty: None}
        seen: set[Kind] = set()
        queue = deque([specialty])
        while queue:
            taker = queue.popleft()
            for kind in self._kinds[taker]:
                if kind in seen:
                    continue
                if self._has_room(kind):
                    return yields_to, (taker, kind)
                seen.add(kind)
                for holder, held in self._holders[kind].items():
                    if held and holder not in yields_to:
                        yields_to[holder] = taker, kind
                        queue.append(holder)
        return yields_to, None
