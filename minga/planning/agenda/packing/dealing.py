"""Joins boxes into pools, and deals the boxes out again to those who were packed into them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from minga.domain import hold, span
from minga.planning.agenda.packing.search import Placement
from minga.planning.agenda.packing.tables import Pools
from minga.schedule import FORBIDDEN, AgendaProblem

COMMON_SHARE = 0.75
"""A box that this share of the doctor-days may use is a common one."""


def pools_of(problem: AgendaProblem, roughly: bool = False) -> Pools:
    """Join the classes that the same doctor-days may use and, `roughly`, the common ones too."""
    pools: dict[bytes, list[int]] = {}
    for boxes, permitted in zip(problem.classes, problem.rates.T > FORBIDDEN, strict=True):
        is_common = roughly and permitted.mean() >= COMMON_SHARE
        pools.setdefault(b"" if is_common else permitted.tobytes(), []).extend(boxes)
    return list(pools.values())


def deal_boxes(
    problem: AgendaProblem, choices: Sequence[Placement], pools: Pools | None = None
) -> list[Placement]:
    """Give each doctor-day, in the order of arrival, the best box that is free, or else its best.

    Given the choices' `pools`, it keeps to them. Where rows are weekly and no pool is outnumbered,
    a box is then always free.
    """
    rows, count = problem.doctor_days, len(problem.hospital.boxes)
    held = [hold(span(choice.moved), problem.setup) for choice in choices]
    rates = problem.rates[:, [problem.class_of[box] for box in range(count)]]
    if pools:
        pool_of = np.array(number_pools(pools)[:count])
        rates[np.array([choice.pool for choice in choices])[:, None] != pool_of] = FORBIDDEN
    ranked = np.argsort(-rates, axis=1, kind="stable")
    permitted = rates > FORBIDDEN
    best = permitted & (rates == rates.max(axis=1, keepdims=True))
    seated: dict[tuple[int, int], list[int]] = defaultdict(list)
    boxes: dict[int, int] = {}

    def is_free(group: list[int], box: int) -> bool:
        others = seated[rows[group[0]].day, box]
        return not any(
            held[d] & held[o] and rows[d].dates & rows[o].dates for o in others for d in group
        )

    def arrival(index: int) -> tuple[int, int]:
        return rows[index].day, held[index] & -held[index]

    for _, together in groupby(sorted(range(len(rows)), key=arrival), arrival):
        arriving = sorted(together, key=lambda index: permitted[index].sum())
        # Those who can have one of their best boxes take it, before any visitor does.
        for offered in (best, permitted):
            for index in (d for d in arriving if d not in boxes):
                group, wanted = (
                    problem.with_tied([index]),
                    ranked[index, : offered[index].sum()].tolist(),
                )
                box = next((box for box in wanted if is_free(group, box)), None)
                if box is not None or offered is permitted:
                    box = next(iter(wanted), count) if box is None else box
                    boxes |= dict.fromkeys(group, box)
                    seated[rows[index].day, box] += group
    return [choice._replace(pool=boxes[index]) for index, choice in enumerate(choices)]


def number_pools(pools: Pools) -> list[int]:
    """List each box's pool. One past the last box has one past the last pool, which mean none."""
    pool_of = {box: pool for pool, boxes in enumerate(pools) for box in boxes}
    return [pool_of.get(box, len(pools)) for box in range(len(pool_of) + 1)]
