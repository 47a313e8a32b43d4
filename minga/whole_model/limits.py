"""How the engines search (P) and its relaxations."""

from dataclasses import dataclass
from typing import Any

from minga.solvers import SolverLimits


@dataclass(frozen=True)
class WholeModelLimits(SolverLimits):
    """Interchangeable boxes stall HiGHS's simplex on these models, so it starts from inside."""

    relaxed: bool = False
    """Whether the model is to be solved as a linear program."""

    def highs_options(self) -> dict[str, Any]:
        linear = {"solver": "ipx", "run_crossover": "choose"}
        return {**super().highs_options(), **(linear if self.relaxed else {"mip_lp_solver": "ipx"})}
