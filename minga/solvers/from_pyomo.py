"""Solves one Pyomo model on either engine.

Pyomo is slow to import, so it loads with the first model, and without the plugins of
`pyomo.environ`, which would treble that time.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from minga.params import SolverName
from minga.solvers.engine import SolveResult, SolverLimits, choose_engine
from minga.solvers.matrix import Matrix
from minga.solvers.on_cplex import solve_on_cplex
from minga.solvers.on_highs import solve_on_highs


class PyomoModel:
    """A Pyomo model that grows rule by rule."""

    def __init__(self) -> None:
        self.model = _pyomo().ConcreteModel()
        self.model.rules = _pyomo().ConstraintList()
        self.model.binaries = _pyomo().VarList(domain=_pyomo().Binary)
        self.model.integers = _pyomo().VarList(domain=_pyomo().NonNegativeIntegers)
        self.model.amounts = _pyomo().VarList(domain=_pyomo().NonNegativeReals)
        self.model.rules.add(self.model.binaries.add() <= 0)  # Solvers refuse an empty model.
        self.contradicted = False
        self._start: list[tuple[Any, float]] = []

    def require(self, relation: Any) -> None:
        """Add a constraint, which may have come out as a plain truth value."""
        if relation is False:
            self.contradicted = True
        elif relation is not True:
            self.model.rules.add(relation)

    @staticmethod
    def value_of(expression: Any) -> float:
        """Evaluate an expression in the loaded solution."""
        return float(_pyomo().value(expression))

    def start_from(self, values: Iterable[tuple[Any, float]]) -> None:
        """Give the search a solution to begin with. The engine fills in the variables left out."""
        self._start = list(values)

    def maximise(self, objective: Any, solver: SolverName, limits: SolverLimits) -> SolveResult:
        """Maximise an objective, and load the best solution found into the variables."""
        from pyomo.repn import generate_standard_repn

        linear = generate_standard_repn(objective, quadratic=False)
        priced = ReusableModel(self, linear.linear_vars, solver, self._start)
        return priced.maximise(linear.linear_coefs, limits, linear.constant)

    def relax(self) -> None:
        """Let every variable take fractions."""
        for variables, domain in (
            (self.model.binaries, _pyomo().UnitInterval),
            (self.model.integers, _pyomo().NonNegativeReals),
        ):
            for variable in variables.values():
                variable.domain = domain


class ReusableModel:
    """A finished Pyomo model, which can be maximised again and again at other prices.

    `priced` are the variables in the objective. The first solve begins with the values in `start`,
    and each later one with the last solution.
    """

    def __init__(
        self,
        builder: PyomoModel,
        priced: Sequence[Any],
        solver: SolverName,
        start: Iterable[tuple[Any, float]] = (),
    ) -> None:
        model, self._contradicted = builder.model, builder.contradicted
        self._variables = [
            *model.amounts.values(),
            *model.binaries.values(),
            *model.integers.values(),
        ]
        column = {id(variable): number for number, variable in enumerate(self._variables)}
        self._matrix = _as_matrix(self._variables, column, model.rules.values())
        self._priced = [column[id(variable)] for variable in priced]
        self._start = {column[id(variable)]: value for variable, value in start}
        # After a good start, HiGHS's heuristics would spend most of the time on a better one.
        self._heuristics = not self._start
        # Such a model cannot be split, so HiGHS takes one that exceeds CPLEX's licence.
        name: SolverName = "highs" if choose_engine(solver) == "highs" else "auto"
        self._engine = choose_engine(name, len(self._variables), len(model.rules))

    def maximise(
        self, prices: Iterable[float], limits: SolverLimits, constant: float = 0.0
    ) -> SolveResult:
        """Maximise at these prices, and load the best solution found into the variables."""
        if self._contradicted:
            return SolveResult("none", None, -math.inf)
        matrix = self._matrix
        matrix.offset = float(constant)
        for column, price in zip(self._priced, prices, strict=True):
            matrix.costs[column] = float(price)
        if self._engine == "cplex":
            result, values = solve_on_cplex(matrix, limits, self._start)
        else:
            result, values = solve_on_highs(matrix, limits, self._start, self._heuristics)
        if values:
            for variable, value in zip(self._variables, values, strict=True):
                variable.set_value(value, skip_validation=True)
            self._start = {n: round(v) for n, v in enumerate(values) if matrix.is_integer[n]}
        return result

    def solution(self) -> list[float]:
        """List the priced variables' values in the last solution found."""
        return [self._variables[column].value or 0.0 for column in self._priced]


def is_set(binary: Any) -> bool:
    """Tell whether a binary variable is one in the loaded solution."""
    return bool((binary.value or 0) > 0.5)


def _as_matrix(variables: Sequence[Any], column: Mapping[int, int], rules: Iterable[Any]) -> Matrix:
    """Convert constraints to rows. `column` gives each variable's number, by its id."""
    from pyomo.repn import generate_standard_repn

    bounds = [variable.bounds for variable in variables]
    matrix = Matrix(
        [float(lower) for lower, _ in bounds],
        [math.inf if upper is None else float(upper) for _, upper in bounds],
        [variable.is_integer() for variable in variables],
        [0.0] * len(variables),
    )
    for rule in rules:
        lower, body, upper = rule.to_bounded_expression(evaluate_bounds=True)
        linear = generate_standard_repn(body, quadratic=False)
        columns = [column[id(variable)] for variable in linear.linear_vars]
        matrix.add_row(
            zip(columns, map(float, linear.linear_coefs), strict=True),
            -math.inf if lower is None else float(lower - linear.constant),
            math.inf if upper is None else float(upper - linear.constant),
        )
    return matrix


@cache
def _pyomo() -> Any:
    import pyomo.core

    return pyomo.core
