"""Finds the prices at which the relaxation bounds the agenda most tightly."""

import math
from dataclasses import dataclass

import numpy as np

from minga.agenda.problem import AgendaProblem, Floats
from minga.agenda.relaxation.subgradient import BeasleySteps, ShrinkingSteps
from minga.agenda.relaxation.subproblem import DualSolution, Relaxation

EXACT_EVERY = 10


@dataclass(frozen=True)
class Pricing:
    """The result of a search for prices: the tightest solution found, and the way to it."""

    best: DualSolution
    history: tuple[float, ...]
    """The best bound after each step."""


def find_prices(problem: AgendaProblem, known_value: float, steps: int) -> Pricing:
    """Search for the prices that give the lowest bound, in at most `steps` subgradient steps.

    Shrinking steps come near the best prices, and Algorithm 7 goes on from there. `known_value` is
    the value of a known agenda. Every bound on the way is valid.
    """
    relaxation = Relaxation(problem)
    best = relaxation.solve_exactly(np.zeros(relaxation.shape))
    history = [best.bound]
    last = steps // 5
    phases: list[tuple[ShrinkingSteps | BeasleySteps, int]] = [
        (ShrinkingSteps(problem.price_scale, steps - last), steps - last),
        (BeasleySteps(known_value, patience=max(last // 8, 2), step_factor=0.25), last),
    ]
    for rule, count in phases:
        multipliers = best.prices
        for step in range(1, count + 1):
            if best.bound <= known_value + 1e-9 * problem.top_rate:
                break
            prices = _on_grid(multipliers, problem.price_scale)
            moved = rule.step(multipliers, *relaxation.estimate(prices))
            if step % EXACT_EVERY == 0 or step == count or moved is None:
                best = min(best, relaxation.solve_exactly(prices), key=lambda found: found.bound)
            history.append(best.bound)
            if moved is None:
                break
            multipliers = moved
    return Pricing(best, tuple(history))


def impossibility_prices(problem: AgendaProblem, steps: int) -> DualSolution:
    """Search for prices that prove that no agenda exists, which a bound below zero does.

    The values are left out, so that any agenda would be worth zero.
    """
    return find_prices(problem.without_values(), -0.01, steps).best


def proves_impossible(problem: AgendaProblem, steps: int) -> bool:
    """Tell whether the relaxation proves, within `steps` steps, that no agenda exists."""
    return impossibility_prices(problem, steps).bound < -1e-6


def _on_grid(prices: Floats, scale: float) -> Floats:
    """Round prices to multiples of a power of two.

    Those add up exactly, in any order and on any processor.
    """
    grid = 2.0 ** (math.frexp(scale)[1] - 16)
    rounded: Floats = np.round(prices / grid) * grid
    return rounded
