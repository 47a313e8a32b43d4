"""Proposes how few boxes might do, and which days would have to move, before any is planned."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from minga.questions.capacity.bounds import BoxBound, bound_changes
from minga.questions.capacity.counting import is_integer
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.fitting import FittedWeek, as_only_steps, fit
from minga.questions.capacity.supply import Counts

OTHER_KINDS = 3
"""For one step, so many kinds of box are tried besides the one that most doctors could use."""
FEW_BOXES_SHARE = 0.2
"""Of the effort, for closing one of a few boxes. So few doctors are involved that it soon shows."""


@dataclass(frozen=True)
class Proposal:
    """A number of boxes to plan for, with what is known of it so far."""

    boxes: int
    found: FittedWeek | None
    changes_bound: float | None = None
    """None if it is yet to be worked out."""
    least: tuple[float, ...] = ()
    """Bounds on the days and then the blocks moved, where the counting model is in integers."""


def fewest_fit(demand: BoxDemand, bound: BoxBound) -> FittedWeek | None:
    """Fit today's hours into as few boxes as it can. None if not even into today's."""
    if bound.counts and (found := fit(demand, bound.counts)):
        return found
    supply = demand.supply
    if bound.lacking or not (best := fit(demand, supply.today)):
        return None
    # A box that few can use goes first: closing it costs the others least.
    for kind in sorted(range(len(supply.kinds)), key=demand.users.__getitem__):
        share = 1 if 4 * best.counts[kind] > best.boxes else FEW_BOXES_SHARE
        fails = max(best.counts[kind] - best.boxes + int(bound.boxes), 0) - 1
        while (fits := best.counts[kind]) > fails + 1:
            # The answer lies near the bound if many are left, and near today's count if few.
            count = fails + 1 + (fits - fails - 1) // 4 if fits - fails > 4 else fits - 1
            counts = _with(best.counts, kind, count)
            if supply.allows(counts) and (found := fit(demand, counts, start=best, share=share)):
                best = found
            else:
                fails = count
    return best


def reopened(demand: BoxDemand, counts: Counts, boxes: int) -> Counts:
    """Open closed boxes again, those that most could use first, until there are this many."""
    today = demand.supply.today
    for kind in sorted(range(len(counts)), key=demand.users.__getitem__, reverse=True):
        counts = _with(counts, kind, min(today[kind], counts[kind] + boxes - sum(counts)))
    return counts


class Leveller:
    """Proposes ever fewer boxes, each time starting from its last answer."""

    def __init__(self, demand: BoxDemand, start: FittedWeek | None) -> None:
        self._demand, self._last = demand, start
        self._extra = [0.0] * len(demand.supply.kinds)
        """By kind: the further days that had to move when closing one was last tried."""

    def propose(self, boxes: int) -> Proposal:
        """Find the fewest and shortest moves with which the week fits this many boxes."""
        demand = self._demand
        if not is_integer(demand):
            return Proposal(boxes, self._search(boxes, None, (0, 0, 0)))
        bound, model = bound_changes(demand, boxes)
        if not model.is_solved:
            return Proposal(boxes, None, bound)
        least = (bound, model.minimise(model.blocks_moved), model.minimise(model.unevenness()))
        found = fit(demand, model.counts, as_only_steps(model.steps), self._last, share=0.25)
        found = found or self._search(boxes, model.counts, (int(bound), 0, 0))
        self._last = found or self._last
        return Proposal(boxes, found, bound, least[:2])

    def _search(
        self, boxes: int, counted: Counts | None, least: tuple[int, ...]
    ) -> FittedWeek | None:
        """Try the counting model's boxes, and those that differ little from the last answer."""
        demand, last = self._demand, self._last
        moved = last.days_moved if last else 0
        best = counted and fit(demand, counted, demand.steps, last, least)
        for kind, counts in self._candidates(boxes):
            hopeless = best and moved + self._extra[kind] >= best.days_moved
            if counts != counted and not hopeless and not (best and best.days_moved <= least[0]):
                found = fit(
                    demand, counts, demand.steps, last, least, FEW_BOXES_SHARE if best else 1
                )
                self._extra[kind] = found.days_moved - moved if found else math.inf
                if found and (not best or found.packed.shift_costs < best.packed.shift_costs):
                    best = found
        self._last = best or last
        return best or None

    def _candidates(self, boxes: int) -> Iterator[tuple[int, Counts]]:
        """Yield kinds to close one box of, with counts in which the commonest make up the rest."""
        demand, supply = self._demand, self._demand.supply
        before = supply.today
        if last := self._last:
            before = reopened(demand, last.counts, max(boxes + 1, last.boxes))
        kinds = [kind for kind, count in enumerate(before) if count]
        widest = max(kinds, key=lambda kind: before[kind] * demand.users[kind])
        found = []
        for kind in kinds:
            counts = _with(before, kind, before[kind] - 1)
            counts = _with(counts, widest, counts[widest] + boxes - sum(counts))
            possible = 0 <= counts[widest] <= supply.today[widest] and self._extra[kind] < math.inf
            if possible and supply.allows(counts):
                found.append((kind != widest, self._extra[kind], demand.users[kind], kind, counts))
        yield from ((kind, counts) for *_, kind, counts in sorted(found)[: 1 + OTHER_KINDS])


def _with(counts: Counts, kind: int, count: int) -> Counts:
    return (*counts[:kind], count, *counts[kind + 1 :])
