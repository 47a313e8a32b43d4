"""The α-level method [5.6]: counts that cover a share of the week, adjusted to the boxes at hand.

Algorithm 3, 4 or 5 takes boxes away, and its mirror image adds them.
"""

from collections.abc import Callable, Mapping

from minga.params import QuotaParams
from minga.planning.score.demand import Concurrency, Demand
from minga.planning.score.limits import CountLimits

Rank = tuple[float, ...]
"""The specialty with the lowest rank is the next to lose, or to gain, a box."""


def adjust(
    demands: Mapping[str, Demand],
    limits: Mapping[str, CountLimits],
    boxes: int,
    params: QuotaParams,
) -> dict[str, int]:
    """Start from the α-levels, and add or remove one box at a time until they add up to `boxes`.

    They add up to less where every specialty reaches its `max_useful`.
    """
    start = {
        name: min(max(demands[name].consulting.level(params.alpha), limit.fewest), limit.max_useful)
        for name, limit in limits.items()
    }

    def rank_to_lose(name: str, count: int) -> Rank:
        return _loss_rank(demands[name].consulting, count, start[name] - count, params)

    def rank_to_gain(name: str, count: int) -> Rank:
        # A box that only helps if procedures miss the peaks comes after every other.
        demand = demands[name]
        covered = count >= demand.consulting.peak
        concurrency = demand.available if covered else demand.consulting
        return covered, *_gain_rank(concurrency, count, count - start[name], params)

    missing = boxes - sum(start.values())
    if missing < 0:
        return _move(start, {name: limits[name].fewest for name in limits}, missing, rank_to_lose)
    return _move(start, {name: limits[name].max_useful for name in limits}, missing, rank_to_gain)


def _loss_rank(concurrency: Concurrency, count: int, lost: int, params: QuotaParams) -> Rank:
    """Rank a specialty for losing a box, by Algorithm 3, 4 or 5."""
    match params.adjustment:
        case "level":
            return lost, concurrency.at(count)
        case "sensitivity":
            return (concurrency.level(params.alpha - params.beta) - count,)
        case "stack":
            return (concurrency.above(count),)


def _gain_rank(concurrency: Concurrency, count: int, gained: int, params: QuotaParams) -> Rank:
    """Rank a specialty for gaining a box, by the mirror image of `_loss_rank`."""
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
