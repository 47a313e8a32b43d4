"""Refuses a model that would not fit in memory, before it is built."""

from dataclasses import dataclass

from minga.errors import UsageError
from minga.params import Params
from minga.translation import message

BYTES_AT_REST = 200e6
BYTES_PER_VARIABLE_OR_CONSTRAINT = 3500
BYTES_PER_NONZERO = 250
"""Fitted to the peak memory of building (P) and beginning its search. See docs/thesis.md."""


@dataclass(frozen=True)
class ModelSize:
    """The counts of a model's variables, constraints and nonzero coefficients."""

    variables: int = 0
    constraints: int = 0
    nonzeros: int = 0
    binaries: int = 0
    """How many of the variables are binary."""

    def __add__(self, other: "ModelSize") -> "ModelSize":
        return ModelSize(
            self.variables + other.variables,
            self.constraints + other.constraints,
            self.nonzeros + other.nonzeros,
            self.binaries + other.binaries,
        )

    def fits(self, limit: int) -> bool:
        """Tell whether neither the variables nor the constraints outnumber `limit`."""
        return max(self.variables, self.constraints) <= limit

    @property
    def gigabytes(self) -> float:
        """The estimated memory of a process that builds the model and solves it."""
        parts = BYTES_PER_VARIABLE_OR_CONSTRAINT * (self.variables + self.constraints)
        return (BYTES_AT_REST + parts + BYTES_PER_NONZERO * self.nonzeros) / 1e9


def require_memory(what: str, size: ModelSize, params: Params) -> None:
    """Raise UsageError if the model exceeds `solver.memory_gb`. `what` begins the message."""
    if size.gigabytes > params.solver.memory_gb:
        raise UsageError(
            message(
                "{what} would have {variables:,} variables, {constraints:,} constraints and "
                "{nonzeros:,} nonzeros, and need about {gigabytes:,.2f} GB of memory. "
                "solver.memory_gb allows {memory_gb:g}. Raise it, or go back to the default "
                "method.",
                what=what,
                variables=size.variables,
                constraints=size.constraints,
                nonzeros=size.nonzeros,
                gigabytes=size.gigabytes,
                memory_gb=params.solver.memory_gb,
            )
        )
