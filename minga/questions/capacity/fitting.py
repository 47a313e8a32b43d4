"""Fits the week into given numbers of boxes, under the rules that hold in every layout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from minga.domain import DayChange
from minga.planning.agenda import NO_SHIFTS, Layer, Packed, Steps, pack_week
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.supply import Counts
from minga.rules import DayKey, Valuation
from minga.schedule import FORBIDDEN, AgendaProblem


@dataclass(frozen=True)
class FittedWeek:
    """Some boxes of each kind, and a week that fits them."""

    counts: Counts
    packed: Packed

    @property
    def boxes(self) -> int:
        """How many boxes stay open."""
        return sum(self.counts)

    @property
    def days_moved(self) -> int:
        """How many doctors' weekdays move."""
        return self.packed.shift_costs[0]


def fit(
    demand: BoxDemand,
    counts: Counts,
    steps: Steps | None = None,
    start: FittedWeek | None = None,
    least: Sequence[int] = NO_SHIFTS,
    share: float = 1.0,
) -> FittedWeek | None:
    """Fit everyone into these boxes, or return None. The last arguments are `pack_week`'s."""
    supply = demand.supply
    pools = [pool for pool, size in enumerate(supply.share_out(counts)) for _ in range(size)]
    kinds = [supply.pools[pool].kind for pool in pools]
    used = {pool: demand.users[kind] for pool, kind in zip(pools, kinds, strict=True)}
    # Each would rather have a box that more could use, which leaves the others to those in need.
    rates = [
        [used[pool] if pool in reach else FORBIDDEN for pool in used] for reach in demand.reaches
    ]
    problem = AgendaProblem(
        Valuation(
            replace(demand.hospital, boxes=tuple(supply.kinds[kind][0] for kind in kinds)),
            demand.params,
        ),
        demand.doctor_days,
        tuple(
            tuple(box for box, its_pool in enumerate(pools) if its_pool == pool) for pool in used
        ),
        np.array(rates, dtype=float).reshape(-1, len(used)),
    )
    packed = pack_week(
        problem,
        demand.params.solver,
        steps,
        start=start.packed.choices if start else (),
        least=least,
        closures=closure_layers(demand, kinds),
        share=share,
    )
    return FittedWeek(counts, packed) if packed else None


def closure_layers(demand: BoxDemand, kinds: Sequence[int]) -> list[Layer]:
    """Make a layer of each set of dates on which one of some boxes, given by kind, is closed."""
    layers = (
        Layer(crowd.members, {box: shut[kind] for box, kind in enumerate(kinds) if kind in shut})
        for crowd in demand.closure_days
        for shut in [dict(crowd.closed)]
    )
    return [layer for layer in layers if layer.closed]


def steps_of(demand: BoxDemand, packed: Packed) -> dict[DayKey, int]:
    """Give the step of each doctor's weekday that moves."""
    pairs = zip(demand.doctor_days, packed.choices, strict=True)
    return {demand.key(row): choice.step for row, choice in pairs if choice.step}


def as_only_steps(steps: Mapping[DayKey, int]) -> Steps:
    """Allow just these steps."""
    return {key: (step,) for key, step in steps.items()}


def as_changes(demand: BoxDemand, steps: Mapping[DayKey, int]) -> tuple[DayChange, ...]:
    """Write steps as changes in minutes, by doctor and day."""
    minutes = demand.hospital.week.block_minutes
    return tuple(sorted(DayChange(*key, step * minutes) for key, step in steps.items()))
