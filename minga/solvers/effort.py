"""How much searching each `solver.effort` allows.

Everything is counted in steps, never in time, so the machine's load changes no result.
"""

from dataclasses import dataclass

from minga.params import Effort, Params
from minga.solvers.engine import SolverLimits


@dataclass(frozen=True)
class Budget:
    """The limits on each search, for one level of effort."""

    guiding_steps: int
    """Subgradient steps for the prices that guide the agenda's search."""
    bounding_steps: int
    """Subgradient steps for a bound."""
    seating_patience: int
    """How many MIPs in a row may fail to seat a stranded doctor."""
    mips_per_thousand_doctor_days: int
    """The most MIPs that raise the agenda's value, for each thousand doctor-days."""
    one_box_mips_per_thousand_doctor_days: int
    """The most MIPs that keep doctors in one box all week."""
    move_mips_per_hundred_doctor_days: int
    """The most MIPs that look for the moves from a baseline that pay."""
    moves_per_doctor_day: int
    """The moves of one local search, for each doctor-day."""
    nodes: int
    """Branch-and-bound nodes for a model that is solved whole."""
    layouts: int
    """How many other layouts are tried when one leaves no agenda. It scales other tries too."""
    variants: int
    """How many variants of the best layout are compared by their agendas."""
    exchanges: int
    """Exchanges tried, for each corridor, to find a better mix of specialties."""
    free_count_binaries: int
    """Up to this size, stage one with free counts is solved for the `free_quotas` bound."""
    seating_variables: int
    """The largest model by which a day with stranded doctors is solved exactly."""
    closing_variables: int
    """The most variables of the exact models that close a wide gap, or improve a partial plan."""
    layouts_priced: int
    """How many layouts may be bounded one by one, to close a wide `total` gap."""
    packing_work: int
    """The work, for each doctor-day, of one try to pack them into very few boxes."""
    levelled_share: float
    """`minga capacity` levels no further once a step moves this share of the doctor-days."""


BUDGETS: dict[Effort, Budget] = {
    "quick": Budget(80, 150, 12, 3, 3, 3, 50, 300, 4, 1, 1000, 500, 30_000, 1500, 16, 40_000, 0.05),
    "normal": Budget(
        200, 350, 32, 10, 7, 13, 160, 2000, 8, 2, 2000, 800, 100_000, 6000, 80, 100_000, 0.1
    ),
    "thorough": Budget(
        600,
        1500,
        160,
        300,
        100,
        80,
        3000,
        50_000,
        24,
        15,
        10_000,
        6000,
        400_000,
        40_000,
        1000,
        600_000,
        1,
    ),
}


def solver_limits(params: Params) -> SolverLimits:
    """Return the limits for a model that is solved whole, at the chosen effort."""
    return SolverLimits(BUDGETS[params.solver.effort].nodes)
