"""Which engine takes a model, how long it may search, and what it reports."""

from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec

from minga.errors import UsageError
from minga.params import SolverName
from minga.translation import message

FREE_CPLEX_LIMIT = 1000
"""The most variables, and the most constraints, that CPLEX's Community Edition takes."""
TICKS_PER_WORK = 1000
"""CPLEX counts its work in deterministic ticks."""
NODES_PER_WORK = 200
LEAST_WORK = 5


@dataclass(frozen=True)
class SolverLimits:
    """When a solver stops: after this many nodes or this much work, or this close to its bound."""

    nodes: int
    relative_gap: float = 0.0
    absolute_gap: float = 1e-6
    work: float | None = None
    """Counted in the engine's own steps, so every run stops alike. A unit takes a second or two.

    Nodes alone would not limit the work at the root, nor that of cuts and heuristics.
    """

    @property
    def most_work(self) -> float:
        """The `work`, which by default grows with the nodes, and so with the effort."""
        return max(self.nodes / NODES_PER_WORK, LEAST_WORK) if self.work is None else self.work

    def highs_options(self) -> dict[str, float]:
        """Express the limits as HiGHS's options."""
        # One thread, so that the result does not depend on the machine.
        return {
            "threads": 1,
            "mip_max_nodes": max(self.nodes, 1),
            "mip_rel_gap": self.relative_gap,
            "mip_abs_gap": self.absolute_gap,
        }

    def cplex_options(self) -> dict[str, float]:
        """Express the limits as CPLEX's parameters."""
        return {
            "threads": 1,
            "dettimelimit": self.most_work * TICKS_PER_WORK,
            "mip.limits.nodes": self.nodes,
            "mip.tolerances.mipgap": self.relative_gap,
            "mip.tolerances.absmipgap": self.absolute_gap,
        }


@dataclass(frozen=True)
class SolveResult:
    """The end of a maximisation: the engine that ran, its best value and its bound."""

    engine: str
    value: float | None
    """The best solution's objective, or None where none was found."""
    bound: float
    """No solution exceeds this: -inf where none exists, +inf where nothing was proved."""

    @property
    def infeasible(self) -> bool:
        """Whether the solver proved that the model has no solution."""
        return self.bound == float("-inf")


def choose_engine(name: SolverName, variables: int = 0, constraints: int = 0) -> str:
    """Choose `cplex` or `highs` for a model of this size.

    Raises UsageError if `name` insists on CPLEX, and CPLEX is absent or cannot take the model.
    """
    if name == "highs":
        return name
    if find_spec("cplex") is None:
        obstacle = message("CPLEX is not installed")
    elif max(variables, constraints) > FREE_CPLEX_LIMIT and _is_free_cplex():
        obstacle = message(
            "the model has {variables:,} variables and {constraints:,} constraints, and the free "
            "CPLEX takes {free_cplex_limit:,} of each",
            variables=variables,
            constraints=constraints,
            free_cplex_limit=FREE_CPLEX_LIMIT,
        )
    else:
        return "cplex"
    if name == "cplex":
        raise UsageError(
            message(
                "solver.name is cplex, but {obstacle}. Set it to auto or highs.", obstacle=obstacle
            )
        )
    return "highs"


@cache
def _is_free_cplex() -> bool:
    from docplex.mp.model import Model

    return bool(Model.is_cplex_ce())
