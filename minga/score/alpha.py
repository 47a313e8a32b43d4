"""α-level [5.6], brought to the number of boxes by Algorithm 3, 4 or 5, or by its mirror image."""

from collections.abc import Callable, Mapping

from minga.params import QuotaParams
from minga.score.demand import Concurrency, Demand
from minga.score.limits import CountLimits

Rank = tuple[int, ...]
"""The specialty with the lowest rank is the next to lose, or to gain, a box."""


def adjust(
    demands: Mapping[str, Demand],
    limits: Mapping[str, CountLimits],
    boxes: int,
    params: QuotaParams,
) -> dict[str, int]:
    """The α-levels, moved one box at a time until they add up to `boxes`, or all are sated."""
    start = {
        name: min(max(demands[name].consulting.level(params.alpha), limit.fewest), limit.max_useful)
        for name, limit in limits.items()
    }

    def to_lose(name: str, count: int) -> Rank:
        return _loss(demands[name].consulting, count, start[name] - count, params)

    def to_gain(name: str, count: int) -> Rank:
        # A box that only helps if procedures miss the peaks comes after every other.
        demand = demands[name]
        covered = count >= demand.consulting.peak
        concurrency = demand.available if covered else demand.consulting
        return covered, *_gain(concurrency, count, count - start[name], params)

    missing = boxes - sum(start.values())
    if missing < 0:
        return _move(start, {name: limits[name].fewest for name in limits}, missing, to_lose)
    return _move(start, {name: limits[name].max_useful for name in limits}, missing, to_gain)


def _loss(concurrency: Concurrency, count: int, lost: int, params: QuotaParams) -> Rank:
    match params.adjustment:
        case "level":
            return lost, concurrency.at(count)
        case "sensitivity":
            return (concurrency.level(params.alpha - params.beta) - count,)
        case "stack":
            return (concurrency.above(count),)


def _gain(concurrency: Concurrency, count: int, gained: int, params: QuotaParams) -> Rank:
    match params.adjustment:
        case "level":
            return gained, -concurrency.at(count + 1)
        case "sensitivity":
            return (count - concurrency.level(params.alpha + params.beta),)
        case "stack":
            return (-concurrency.above(count),)


def _move(
    start: Mapping[str, int], ends: Mapping[str, int], change: int, rank: Callable[[str, int], Rank]
) -> dict[str, int]:
    """Change the sum by `change`, a box at a time, with no count going past its end."""
    counts = dict(start)
    queue = {name: (rank(name, start[name]), name) for name in start if start[name] != ends[name]}
    for _ in range(abs(change)):
        if not queue:
            break
        _, name = min(queue.values())
        counts[name] += 1 if change > 0 else -1
        queue[name] = rank(name, counts[name]), name
        if counts[name] == ends[name]:
            del queue[name]
    return counts
