"""How the engines search (P) and its relaxations."""

from dataclasses import dataclass
from typing import Any

from minga.solvers import SolverLimits

MORE_WORK = 100
"""Whoever chooses the whole model expects to wait, so it may do this many times the usual work."""


@dataclass(frozen=True)
class WholeModelLimits(SolverLimits):
    """Solver limits for the whole model, which make HiGHS use its interior-point method.

    Interchangeable boxes stall its simplex on these models.
    """

    relaxed: bool = False
    """Whether the model is to be solved as a linear program."""

    @property
    def most_work(self) -> float:
        """The work allowed, which is far more than for the default method's models."""
        return MORE_WORK * super().most_work

    def highs_options(self) -> dict[str, Any]:
        """Express the limits as HiGHS's options, with the interior-point method chosen."""
        linear = {"solver": "ipx", "run_crossover": "choose"}
        return {**super().highs_options(), **(linear if self.relaxed else {"mip_lp_solver": "ipx"})}
