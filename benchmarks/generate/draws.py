"""Whole numbers from fractions."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from random import Random


def divide(total: int, weights: Sequence[float], least: int) -> list[int]:
    """Parts that add up to `total`: `least` each, and the rest in proportion to the weights."""
    rest = total - least * len(weights)
    marks = [round(rest * mark / sum(weights)) for mark in accumulate(weights, initial=0.0)]
    return [least + end - start for start, end in pairwise(marks)]


def about(rng: Random, mean: float) -> int:
    """One of the two nearest whole numbers, so that the mean is kept."""
    return int(mean + rng.random())
