"""Algorithm 2: rescale the Scores to the number of boxes."""

from collections.abc import Mapping

from minga.planning.score.demand import Demand
from minga.planning.score.limits import CountLimits

HALVINGS = 64


def rescale(
    demands: Mapping[str, Demand], limits: Mapping[str, CountLimits], boxes: int
) -> dict[str, float]:
    """Multiply every Score by one factor, each within its limits, so that they add up to `boxes`.

    They add up to less where every specialty reaches its `max_useful`.
    """
    scores = {name: demand.consulting.mean for name, demand in demands.items()}
    lows = _lower_limits(demands, limits, boxes)
    highs = {name: limit.max_useful for name, limit in limits.items()}

    def shares(factor: float) -> dict[str, float]:
        return {name: min(max(factor * scores[name], lows[name]), highs[name]) for name in scores}

    # A Score is 0 or at least 1, so the factor need not exceed the number of boxes.
    small, large = 0.0, float(boxes)
    for _ in range(HALVINGS):
        middle = (small + large) / 2
        small, large = (middle, large) if sum(shares(middle).values()) < boxes else (small, middle)
    return {name: float(share) for name, share in shares(large).items()}


def _lower_limits(
    demands: Mapping[str, Demand], limits: Mapping[str, CountLimits], boxes: int
) -> dict[str, int]:
    """Find each specialty's least share.

    A specialty with never more than one doctor at once keeps its box, if there are enough.
    """
    fewest = {name: limit.fewest for name, limit in limits.items()}
    alone = {name: limits[name].max_useful for name in limits if demands[name].available.peak == 1}
    return fewest | alone if sum((fewest | alone).values()) <= boxes else fewest
