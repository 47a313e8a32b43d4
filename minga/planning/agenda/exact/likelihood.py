"""Estimates how likely each group is to sit in each pool, by belief propagation.

Where boxes are filled end to end, the linear relaxation says almost nothing, and a solver searches
blindly. Counting the ways in which each box's day can be filled says much more. The estimate only
chooses what a model tries first, so its simplifications cost no correctness: it looks at a day's
busiest date, and has procedures at the ends of a day alone.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from minga.domain import blocks_of, busiest_groups, hold, mask_of, runs
from minga.planning.agenda.exact.part import Group, Part, Pool
from minga.planning.agenda.mip.objectives import AnySeats
from minga.schedule import DoctorDay, Floats, Ints

STEPS = 400
ROOTS = 8
"""Each step feeds the beliefs back after taking their square root this many times."""
MOST_TRIMMED = 6
"""The most procedure blocks that are imagined at the ends of one day."""
PROCEDURE_ODDS, OLD_BOX_ODDS = 0.4, 30.0
"""What each procedure block, and a seat in its old box, multiply a seat's likelihood by."""
HEAVIEST = 1e6


def likelihoods(
    part: Part, pools: Sequence[Pool], objective: AnySeats
) -> dict[tuple[Group, int], float]:
    """Estimate the chance of each group in each pool, by its number. Some groups get none."""
    found: dict[tuple[Group, int], float] = {}
    for day in sorted({pool.day for pool in pools}):
        today = {number: pool for number, pool in enumerate(pools) if pool.day == day}
        holds = _holds_on_busiest_date(part, today.values())
        index = {group: position for position, group in enumerate(holds)}
        odds = np.zeros((len(holds), len(today)))
        for column, pool in enumerate(today.values()):
            for group in filter(index.__contains__, pool.groups):
                is_old = pool.boxes[0] in objective.old_boxes.get(group[0], ())
                odds[index[group], column] = OLD_BOX_ODDS if is_old else 1
        if holds:
            sizes = np.array([len(pool.boxes) for pool in today.values()])
            chances = _propagate(list(holds.values()), odds, sizes)
            groups, numbers = list(holds), list(today)
            found |= {(groups[g], numbers[p]): chances[g, p] for g, p in np.argwhere(odds)}
    return found


def _holds_on_busiest_date(part: Part, pools: Iterable[Pool]) -> dict[Group, dict[int, float]]:
    """List each group's ways to hold a box, with their odds, on the date that has most blocks."""
    groups = sorted({group for pool in pools for group in pool.groups})
    rows = [part.rows[d] for group in groups for d in group]
    dates = max(
        busiest_groups([row.dates for row in rows]),
        key=lambda dates: sum(row.length for row in rows if row.dates & dates),
    )
    holds = {}
    for group in groups:
        if present := [
            part.rows[d] for d in group if part.rows[d].dates & dates and part.rows[d].blocks
        ]:
            first, others = present[0], sum(row.blocks for row in present[1:])
            ways = _trimmed(first).items()
            holds[group] = {hold(kept | others, part.problem.setup): odds for kept, odds in ways}
    return holds


def _trimmed(row: DoctorDay) -> dict[int, float]:
    """List the consultations that procedures at a day's ends may leave, with their odds."""
    blocks, odds, ways = blocks_of(row.blocks), 1.0, {}
    for count in range(min(row.most_procedures, MOST_TRIMMED, row.length - 1) + 1):
        for early in range(count + 1):
            if row.allows(kept := mask_of(blocks[early : row.length - count + early])):
                ways[kept] = odds
        odds *= PROCEDURE_ODDS
    return ways


def _propagate(holds: Sequence[dict[int, float]], odds: Floats, sizes: Ints) -> Floats:
    """Pass messages between groups and pools, and return the mean belief by group and pool.

    Beliefs are fed back, so that they settle on one seating among the many. Only the four
    operations and square roots are used, which give the same bytes on any processor.
    """
    ways = [(group, *way) for group, some in enumerate(holds) for way in some.items()]
    pieces = [(way, *run) for way, (_, held, _) in enumerate(ways) for run in runs(blocks_of(held))]
    way_of, starts, ends = np.array(pieces).T
    group_of = np.array([group for group, *_ in ways])
    first_piece, first_way = (np.flatnonzero(np.diff(of, prepend=-1)) for of in (way_of, group_of))
    prior = np.array([[chance] for *_, chance in ways]) * odds[group_of]
    days = _DayCounts(starts, ends)
    leaning, mean = np.ones(odds.shape), np.zeros(odds.shape)
    weights = np.minimum(prior / (odds * sizes).sum(axis=1)[group_of, None], 1)[way_of]
    # Pieces exclude each other where they are one group's first, or its second, and so on.
    place = np.arange(len(pieces)) - first_piece[way_of]
    _, rivals = np.unique(group_of[way_of] * len(pieces) + place, return_inverse=True)
    by_rivals = np.argsort(rivals, kind="stable")
    first_rival = np.flatnonzero(np.diff(rivals[by_rivals], prepend=-1))
    with np.errstate(all="ignore"):
        for _ in range(STEPS):
            around, total = days.count(weights)
            taken = np.add.reduceat((around * weights)[by_rivals], first_rival)
            room = around / np.maximum(total - taken, 1e-9 * total)[rivals]
            fits = prior * leaning[group_of] * np.multiply.reduceat(room, first_piece)
            in_box = np.add.reduceat(fits, first_way)
            anywhere = (in_box * sizes).sum(axis=1, keepdims=True)
            elsewhere = np.maximum(anywhere - in_box, 1e-9 * anywhere)
            wanted = (fits / elsewhere[group_of])[way_of] / room
            weights = np.sqrt(
                weights
                * np.clip(np.nan_to_num(wanted), np.where(prior[way_of] > 0, 1e-30, 0), HEAVIEST)
            )
            belief = np.nan_to_num(in_box * sizes / anywhere)
            mean += belief / STEPS
            lean = belief / belief.max(axis=1, keepdims=True) + 1e-9
            for _ in range(ROOTS):
                lean = np.sqrt(lean)
            leaning = np.maximum(leaning * lean, 1e-30)
            leaning /= leaning.max(axis=1, keepdims=True)
    return mean


class _DayCounts:
    """Counts, with weights, the ways to fill a box's day with pieces that do not overlap."""

    def __init__(self, starts: Ints, ends: Ints) -> None:
        moments, positions = np.unique([starts, ends], return_inverse=True)
        self._starts, self._ends = positions.reshape(2, -1)
        self._starting = [np.flatnonzero(self._starts == n) for n in range(len(moments))]
        self._ending = [np.flatnonzero(self._ends == n) for n in range(len(moments))]

    def count(self, weights: Floats) -> tuple[Floats, Floats]:
        """Count the ways around each piece, by piece and pool, and all the ways, by pool."""
        before, after = np.ones((2, len(self._starting), weights.shape[1]))
        for moment, pieces in list(enumerate(self._ending))[1:]:
            more = (before[self._starts[pieces]] * weights[pieces]).sum(axis=0)
            before[moment] = before[moment - 1] + more
        for moment, pieces in list(enumerate(self._starting))[-2::-1]:
            more = (after[self._ends[pieces]] * weights[pieces]).sum(axis=0)
            after[moment] = after[moment + 1] + more
        return before[self._starts] * after[self._ends], before[-1]
