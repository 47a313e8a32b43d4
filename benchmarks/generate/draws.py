"""Whole numbers from fractions."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from random import Random


def divide(total: int, weights: Sequence[float], least: int) -> list[int]:
    """Split `total` into whole parts: `least` each, and the rest in proportion to the weights."""
    rest = total - least * len(weights)
    marks = [round(rest * mark / sum(weights)) for mark in accumulate(weights, initial=0.0)]
    return [least + end - start for start, end in pairwise(marks)]


def about(rng: Random, mean: float) -> int:
    """Round to one of the two nearest whole numbers at random, so that the mean is kept."""
    return int(mean + rng.random())
