"""Solves one Pyomo model on either engine.

Pyomo is slow to import, so it loads with the first model, and without the plugins of
`pyomo.environ`, which would treble that time.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from minga.params import SolverName
from minga.solvers.engine import SolveResult, SolverLimits, choose_engine
from minga.solvers.highs_threads import own_highs_threads

NO_HIGHS_HEURISTICS: dict[str, float] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""After a good start, HiGHS would spend most of its time looking for a better one in these ways."""


class PyomoModel:
    """A Pyomo model that grows rule by rule."""

    def __init__(self) -> None:
        self.model = _pyomo().ConcreteModel()
        self.model.rules = _pyomo().ConstraintList()
        # These names decide the order of the engine's columns, and so which of equal optima wins.
        self.model.binaries = _pyomo().VarList(domain=_pyomo().Binary)
        self.model.integers = _pyomo().VarList(domain=_pyomo().NonNegativeIntegers)
        self.model.amounts = _pyomo().VarList(domain=_pyomo().NonNegativeReals)
        # Solvers refuse an empty model and a constant objective. This variable prevents both.
        self._anchor = self.model.binaries.add()
        self.model.rules.add(self._anchor <= 1)
        self.contradicted = False
        self._started = False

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
        for variable, value in [(self._anchor, 0), *values]:
            variable.set_value(value)
        self._started = True

    def maximise(self, objective: Any, solver: SolverName, limits: SolverLimits) -> SolveResult:
        """Maximise an objective, and load the best solution found into the variables."""
        if self.contradicted:
            return SolveResult("none", None, -math.inf)
        self.set_objective(objective)
        return solve(self.model, solver, limits, self._started)

    def set_objective(self, objective: Any) -> None:
        """Set the objective to maximise, replacing any earlier one."""
        self.model.del_component("objective")
        self.model.objective = _pyomo().Objective(
            expr=objective - self._anchor, sense=_pyomo().maximize
        )

    def relax(self) -> None:
        """Let every variable take fractions."""
        for variables, domain in (
            (self.model.binaries, _pyomo().UnitInterval),
            (self.model.integers, _pyomo().NonNegativeReals),
        ):
            for variable in variables.values():
                variable.domain = domain


class PersistentModel:
    """A model that the engine keeps, to maximise it again and again at other prices."""

    def __init__(self, builder: PyomoModel, variables: Sequence[Any], solver: SolverName) -> None:
        self._builder, self._variables, model = builder, variables, builder.model
        model.prices = _pyomo().Param(range(len(variables)), mutable=True, initialize=0.0)
        builder.set_objective(
            sum(model.prices[n] * variable for n, variable in enumerate(variables))
        )
        self._on_cplex = _engine_for(model, solver) == "cplex"
        if self._on_cplex:
            from pyomo.solvers.plugins.solvers.cplex_persistent import CPLEXPersistent

            self._solver = CPLEXPersistent()
            self._solver.set_instance(model)
        else:
            self._solver = _highs(warmstart_discrete_vars=True)
            updates = self._solver.config.auto_updates
            for check in updates:
                updates[check] = check == "update_parameters"

    def maximise(self, prices: Iterable[float], limits: SolverLimits) -> SolveResult:
        """Maximise with `prices` as the objective's coefficients, one for each variable."""
        if self._builder.contradicted:
            return SolveResult("none", None, -math.inf)
        model = self._builder.model
        model.prices.store_values(dict(enumerate(prices)), check=False)
        if not self._on_cplex:
            return _on_highs(model, limits, self._solver)
        self._solver.set_objective(model.objective)
        return _on_cplex(model, limits, self._solver)

    def solution(self) -> list[float]:
        """List the variables' values in the last solution found."""
        return [variable.value or 0.0 for variable in self._variables]


def is_set(binary: Any) -> bool:
    """Tell whether a binary variable is one in the loaded solution."""
    return bool((binary.value or 0) > 0.5)


def solve(model: Any, solver: SolverName, limits: SolverLimits, started: bool) -> SolveResult:
    """Maximise a model whose objective is bounded, and load any solution into its variables.

    If it is `started`, the search begins with the values that they hold.
    """
    if _engine_for(model, solver) == "cplex":
        from pyomo.solvers.plugins.solvers.cplex_direct import CPLEXDirect

        return _on_cplex(model, limits, CPLEXDirect(), started)
    return _on_highs(model, limits, _highs(warmstart_discrete_vars=started), started)


def _engine_for(model: Any, solver: SolverName) -> str:
    """Choose the engine: HiGHS if the model exceeds CPLEX's licence, since it cannot be split."""
    name: SolverName = "highs" if choose_engine(solver) == "highs" else "auto"
    return choose_engine(name, model.nvariables(), model.nconstraints())


def _on_cplex(model: Any, limits: SolverLimits, solver: Any, started: bool = False) -> SolveResult:
    from pyomo.opt import TerminationCondition

    options = {name.replace(".", "_"): value for name, value in limits.cplex_options().items()}
    results = solver.solve(
        model, options=options, load_solutions=False, save_results=False, warmstart=started
    )
    ends = TerminationCondition.infeasible, TerminationCondition.infeasibleOrUnbounded
    if results.solver.termination_condition in ends:
        return SolveResult("cplex", None, -math.inf)
    value, bound = results.problem.lower_bound, results.problem.upper_bound
    if value is None or not math.isfinite(value):
        return SolveResult("cplex", None, math.inf)
    solver.load_vars()
    return SolveResult("cplex", value, bound)


def _on_highs(model: Any, limits: SolverLimits, solver: Any, started: bool = False) -> SolveResult:
    with own_highs_threads():
        results = solver.solve(
            model,
            solver_options=limits.highs_options() | (NO_HIGHS_HEURISTICS if started else {}),
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
    ends = type(results.termination_condition)
    # Pyomo drops the status by which HiGHS refuses. What is left is an end with no known cause.
    failed = results.termination_condition in (ends.error, ends.unknown)
    if failed and results.incumbent_objective is None:
        raise RuntimeError(f"HiGHS refused to solve: {(results.solver_log or '').strip()[-300:]}")
    if results.termination_condition in (ends.provenInfeasible, ends.infeasibleOrUnbounded):
        return SolveResult("highs", None, -math.inf)
    if results.incumbent_objective is not None:
        results.solution_loader.load_vars()
    bound = math.inf if results.objective_bound is None else results.objective_bound
    return SolveResult("highs", results.incumbent_objective, bound)


@cache
def _pyomo() -> Any:
    import pyomo.core

    return pyomo.core


def _highs(**options: bool) -> Any:
    from pyomo.contrib.solver.solvers.highs import Highs

    return Highs(**options)
