"""How much searching each `solver.effort` allows.

Everything is counted in steps, never in time, so the machine's load changes no result.
"""

from dataclasses import dataclass
from typing import Any, get_args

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
    """The most MIPs that follow the prices, for each thousand doctor-days."""
    move_mips_per_hundred_doctor_days: int
    """The most MIPs that look for the moves from a baseline that pay."""
    moves_per_doctor_day: int
    """The moves of one local search, for each doctor-day."""
    nodes: int
    """Branch-and-bound nodes for a model that is solved whole."""
    work: int
    """The work for such a model, in the units of `SolverLimits.work`."""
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


_QUICK_NORMAL_THOROUGH: dict[str, tuple[Any, Any, Any]] = {
    "guiding_steps": (80, 200, 600),
    "bounding_steps": (150, 350, 1500),
    "seating_patience": (12, 32, 160),
    "mips_per_thousand_doctor_days": (3, 10, 300),
    "move_mips_per_hundred_doctor_days": (3, 13, 80),
    "moves_per_doctor_day": (50, 160, 3000),
    "nodes": (300, 2000, 50_000),
    "work": (10, 40, 600),
    "layouts": (4, 8, 24),
    "variants": (1, 2, 15),
    "exchanges": (1000, 2000, 10_000),
    "free_count_binaries": (500, 800, 6000),
    "seating_variables": (30_000, 100_000, 400_000),
    "closing_variables": (1500, 6000, 40_000),
    "layouts_priced": (16, 80, 1000),
    "packing_work": (40_000, 100_000, 600_000),
    "levelled_share": (0.05, 0.1, 1),
}
BUDGETS: dict[Effort, Budget] = {
    effort: Budget(**{name: levels[column] for name, levels in _QUICK_NORMAL_THOROUGH.items()})
    for column, effort in enumerate(get_args(Effort))
}


def solver_limits(params: Params) -> SolverLimits:
    """Return the limits for a model that is solved whole, at the chosen effort."""
    budget = BUDGETS[params.solver.effort]
    return SolverLimits(budget.nodes, work=budget.work)
