"""How the engines search (P) and its relaxations."""

from dataclasses import dataclass
from typing import Any

from minga.solvers import SolverLimits


@dataclass(frozen=True)
class WholeModelLimits(SolverLimits):
    """Solver limits for the whole model, which make HiGHS use its interior-point method.

    Interchangeable boxes stall its simplex on these models.
    """

    relaxed: bool = False
    """Whether the model is to be solved as a linear program."""

    def highs_options(self) -> dict[str, Any]:
        """Express the limits as HiGHS's options, with the interior-point method chosen."""
        linear = {"solver": "ipx", "run_crossover": "choose"}
        return {**super().highs_options(), **(linear if self.relaxed else {"mip_lp_solver": "ipx"})}
