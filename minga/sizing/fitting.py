"""Fits the week into given numbers of boxes, with the agenda's packing search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from minga.agenda import (
    FORBIDDEN,
    AgendaProblem,
    Choice,
    Layer,
    Packing,
    Pools,
    Steps,
    deal_boxes,
    each_box,
)
from minga.domain import DayChange, count_runs
from minga.rules import DayKey
from minga.sizing.crowds import BoxDemand
from minga.sizing.supply import Counts
from minga.solvers import BUDGETS

LIGHTER_TRY = 4
"""A try to lower a burden, or one that a later try can make up for, has this much less work."""


@dataclass(frozen=True)
class Fit:
    """Doctor-days that fit their boxes, under the rules that hold in every layout."""

    counts: Counts
    choices: tuple[Choice, ...]
    """By doctor-day. The pools are those of the Supply."""
    burdens: tuple[int, ...] = (0, 0, 0)
    """As `Packing.burdens` has them."""

    @property
    def boxes(self) -> int:
        """How many boxes stay open."""
        return sum(self.counts)


def fit(
    demand: BoxDemand,
    counts: Counts,
    steps: Steps | None = None,
    start: Fit | None = None,
    least: Sequence[int] = (0, 0, 0),
) -> Fit | None:
    """Fit everyone into these boxes with the lightest burdens that it finds, or return None."""
    supply = demand.supply
    sizes = {pool: size for pool, size in enumerate(supply.share_out(counts)) if size}
    numbers = list(sizes)
    pools = tuple(tuple(range(*ends)) for ends in pairwise(accumulate(sizes.values(), initial=0)))
    examples = [supply.kinds[supply.pools[pool].kind][0] for pool in numbers]
    boxes = tuple(box for box, own in zip(examples, pools, strict=True) for _ in own)
    rates = [[0.0 if pool in reach else FORBIDDEN for pool in numbers] for reach in demand.reaches]
    problem = AgendaProblem(
        replace(demand.hospital, boxes=boxes),
        demand.setup,
        demand.doctor_days,
        pools,
        np.array(rates).reshape(-1, len(pools)),
    )
    closures = [
        Layer(
            crowd.members,
            {
                box: blocks
                for kind, blocks in crowd.closed
                for pool, own in zip(numbers, pools, strict=True)
                if supply.pools[pool].kind == kind
                for box in own
            },
        )
        for crowd in demand.closure_days
    ]
    place = {pool: at for at, pool in enumerate(numbers)}
    begun = [c._replace(pool=place.get(c.pool, len(place))) for c in start.choices] if start else []
    found = pack_lightly(demand, problem, pools, steps or {}, begun, least, closures)
    if found is None:
        return None
    numbers.append(len(supply.pools))
    return Fit(counts, tuple(c._replace(pool=numbers[c.pool]) for c in found[0]), found[1])


def pack_lightly(
    demand: BoxDemand,
    problem: AgendaProblem,
    pools: Pools,
    steps: Steps,
    start: Sequence[Choice] = (),
    least: Sequence[int] = (0, 0, 0),
    closures: Sequence[Layer] = (),
) -> tuple[list[Choice], tuple[int, ...]] | None:
    """Pack a problem into its pools, and give the choices and their burdens, or None.

    Pools ignore that dated rows keep one box, and that others may use a box during a break. So
    where there are such rows, the search goes on box by box. It then keeps the steps that the
    closures called for, since on those dates doctors may change boxes.
    """
    solver = demand.params.solver
    work = BUDGETS[solver.effort].packing_work
    can_move = any(len(own) > 1 for own in steps.values())
    has_breaks = not closures and any(count_runs(row.blocks) > 1 for row in problem.doctor_days)
    in_pools = Packing(problem, pools, solver.seed, steps, closures)
    if start:
        in_pools.start_from(start)
    fits = in_pools.fit(work // LIGHTER_TRY if has_breaks else work)
    if fits and can_move:
        in_pools.lighten(work // LIGHTER_TRY, least)
    if not (has_breaks and (can_move or not fits)) and not (fits and problem.is_dated):
        return (in_pools.choices, in_pools.burdens) if fits else None
    if closures:
        steps = as_only_steps(steps_of(demand, in_pools.choices))
    in_boxes = Packing(problem, each_box(problem), solver.seed, steps)
    in_boxes.start_from(deal_boxes(problem, pools, in_pools.choices))
    if not in_boxes.fit(work):
        return None
    if can_move:
        in_boxes.lighten(work // LIGHTER_TRY, least)
    pool_of = {box: pool for pool, boxes in enumerate(pools) for box in boxes}
    choices = [c._replace(pool=pool_of.get(c.pool, len(pools))) for c in in_boxes.choices]
    return choices, in_boxes.burdens


def steps_of(demand: BoxDemand, choices: Sequence[Choice]) -> dict[DayKey, int]:
    """Give the step of each doctor's weekday that moves."""
    pairs = zip(demand.doctor_days, choices, strict=True)
    return {demand.key(row): choice.step for row, choice in pairs if choice.step}


def as_only_steps(steps: Mapping[DayKey, int]) -> Steps:
    """Allow just these steps."""
    return {key: (step,) for key, step in steps.items()}


def as_changes(demand: BoxDemand, steps: Mapping[DayKey, int]) -> tuple[DayChange, ...]:
    """Write steps as changes in minutes, by doctor and day."""
    minutes = demand.hospital.week.block_minutes
    return tuple(sorted(DayChange(*key, step * minutes) for key, step in steps.items()))
