"""Two step rules for the subgradient method. Both move multipliers so as to lower a bound.

`excess` is the subgradient: by how much the relaxed solution breaks each relaxed constraint.
"""

import math

import numpy as np

from minga.schedule import Floats


class BeasleySteps:
    """Beasley's step rule (Algorithm 7), turned round for a problem that is maximised."""

    def __init__(self, target: float, patience: int = 30, step_factor: float = 2.0) -> None:
        self._target, self._patience, self._step_factor = target, patience, step_factor
        self._least, self._stalled = math.inf, 0

    def step(self, multipliers: Floats, value: float, excess: Floats) -> Floats | None:
        """Return the next multipliers, or None when the method has ended."""
        self._stalled = 0 if value < self._least else self._stalled + 1
        self._least = min(self._least, value)
        if self._stalled >= self._patience:
            self._step_factor, self._stalled = self._step_factor / 2, 0
        excess = _adjusted(multipliers, excess)
        norm = float(np.square(excess).sum())
        if norm == 0 or self._step_factor < 0.005:
            return None
        length = self._step_factor * abs(value - self._target) / norm
        return np.maximum(multipliers + length * excess, 0)


class ShrinkingSteps:
    """Steps that shrink on a schedule, along a running mean of the subgradients.

    It needs no target, and it copes with doctors who flock from one cheap class to the next,
    which makes Beasley's steps far too short. Each multiplier's step is scaled to its own history.
    """

    def __init__(self, scale: float, steps: int) -> None:
        self._length = 0.12 * scale
        self._shrink = 1 - 5 / max(steps, 10)
        self._mean: Floats | float = 0.0
        self._mean_square: Floats | float = 0.0

    def step(self, multipliers: Floats, value: float, excess: Floats) -> Floats | None:
        """Return the next multipliers, or None when the subgradient is zero."""
        excess = _adjusted(multipliers, excess)
        if not excess.any():
            return None
        self._mean = 0.6 * self._mean + 0.4 * excess
        self._mean_square = 0.95 * self._mean_square + 0.05 * np.square(excess)
        self._length *= self._shrink
        direction = self._mean / np.sqrt(self._mean_square + 0.1)
        return np.maximum(multipliers + self._length * direction, 0)


def _adjusted(multipliers: Floats, excess: Floats) -> Floats:
    """Ignore the slack under a zero multiplier, so that it does not shorten the step [5.31]."""
    return np.where((multipliers <= 0) & (excess < 0), 0, excess)
