"""Finds the prices at which the relaxation bounds the agenda most tightly."""

import math
from dataclasses import dataclass

import numpy as np

from minga.planning.agenda.relaxation.subgradient import BeasleySteps, ShrinkingSteps
from minga.planning.agenda.relaxation.subproblem import DualSolution, Relaxation
from minga.schedule import AgendaProblem, Floats
from minga.solvers import out_of_time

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
    best = np.zeros(relaxation.shape)
    history = [relaxation.estimate(best, exactly=True).value]
    last = steps // 5
    phases: list[tuple[ShrinkingSteps | BeasleySteps, int]] = [
        (ShrinkingSteps(problem.price_scale, steps - last), steps - last),
        (BeasleySteps(known_value, patience=max(last // 8, 2), step_factor=0.25), last),
    ]
    for rule, count in phases:
        multipliers = best
        for step in range(1, count + 1):
            if history[-1] <= known_value + 1e-9 * problem.top_rate or out_of_time():
                break
            prices = _on_grid(multipliers, problem.price_scale)
            found = relaxation.estimate(prices, step % EXACT_EVERY == 0 or step == count)
            moved = rule.step(multipliers, found.value, found.excess)
            if moved is None and not found.is_bound:
                found = relaxation.estimate(prices, exactly=True)
                moved = rule.step(multipliers, found.value, found.excess)
            lower = found.is_bound and found.value < history[-1]
            best = prices if lower else best
            history.append(found.value if lower else history[-1])
            if moved is None:
                break
            multipliers = moved
    return Pricing(relaxation.solve_exactly(best), tuple(history))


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
