"""Solves one Pyomo model on either engine."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from minga.params import SolverName
from minga.solvers.engine import Limits, Outcome, choose_engine


class Builder:
    """A Pyomo model that grows rule by rule."""

    def __init__(self) -> None:
        self.model = pyo.ConcreteModel()
        self.model.rules = pyo.ConstraintList()
        self.model.binaries = pyo.VarList(domain=pyo.Binary)
        self.model.integers = pyo.VarList(domain=pyo.NonNegativeIntegers)
        self.model.amounts = pyo.VarList(domain=pyo.NonNegativeReals)
        # Solvers refuse an empty model and a constant objective. This variable prevents both.
        self._anchor = self.model.binaries.add()
        self.model.rules.add(self._anchor <= 1)
        self.contradicted = False

    def require(self, relation: Any) -> None:
        """Add a constraint, which may have come out as a plain truth value."""
        if relation is False:
            self.contradicted = True
        elif relation is not True:
            self.model.rules.add(relation)

    @staticmethod
    def amount(expression: Any) -> float:
        """An expression's value in the loaded solution."""
        return float(pyo.value(expression))

    def maximise(self, objective: Any, solver: SolverName, limits: Limits) -> Outcome:
        if self.contradicted:
            return Outcome("none", None, -math.inf)
        self.aim_at(objective)
        return solve(self.model, solver, limits)

    def aim_at(self, objective: Any) -> None:
        self.model.del_component("objective")
        self.model.objective = pyo.Objective(expr=objective - self._anchor, sense=pyo.maximize)

    def relax(self) -> None:
        """Let every variable take fractions."""
        for variables, domain in (
            (self.model.binaries, pyo.UnitInterval),
            (self.model.integers, pyo.NonNegativeReals),
        ):
            for variable in variables.values():
                variable.domain = domain


class Repriced:
    """A model that the engine keeps, to maximise it again and again at other prices."""

    def __init__(self, builder: Builder, variables: Sequence[Any], solver: SolverName) -> None:
        self._builder, self._variables, model = builder, variables, builder.model
        model.prices = pyo.Param(range(len(variables)), mutable=True, initialize=0.0)
        builder.aim_at(sum(model.prices[n] * variable for n, variable in enumerate(variables)))
        self._on_cplex = _engine_for(model, solver) == "cplex"
        if self._on_cplex:
            self._solver = pyo.SolverFactory("cplex_persistent")
            self._solver.set_instance(model)
        else:
            self._solver = Highs(warmstart_discrete_vars=True)
            updates = self._solver.config.auto_updates
            for check in updates:
                updates[check] = check == "update_parameters"

    def maximise(self, prices: Iterable[float], limits: Limits) -> Outcome:
        """`prices` are the objective's coefficients, one for each of the variables."""
        if self._builder.contradicted:
            return Outcome("none", None, -math.inf)
        model = self._builder.model
        model.prices.store_values(dict(enumerate(prices)), check=False)
        if not self._on_cplex:
            return _on_highs(model, limits, self._solver)
        self._solver.set_objective(model.objective)
        return _on_cplex(model, limits, self._solver)

    def solution(self) -> list[float]:
        """The variables' values in the last solution found."""
        return [variable.value or 0.0 for variable in self._variables]


def is_set(binary: Any) -> bool:
    """Whether a binary variable is one in the loaded solution."""
    return bool((binary.value or 0) > 0.5)


def solve(model: pyo.ConcreteModel, solver: SolverName, limits: Limits) -> Outcome:
    """Maximise a model whose objective is bounded, and load any solution into its variables."""
    if _engine_for(model, solver) == "cplex":
        return _on_cplex(model, limits, pyo.SolverFactory("cplex_direct"))
    return _on_highs(model, limits, Highs())


def _engine_for(model: pyo.ConcreteModel, solver: SolverName) -> str:
    """These models cannot be cut to size, so one that exceeds CPLEX's licence goes to HiGHS."""
    name: SolverName = "highs" if choose_engine(solver) == "highs" else "auto"
    return choose_engine(name, model.nvariables(), model.nconstraints())


def _on_cplex(model: pyo.ConcreteModel, limits: Limits, solver: Any) -> Outcome:
    options = {name.replace(".", "_"): value for name, value in limits.cplex_options().items()}
    results = solver.solve(model, options=options, load_solutions=False, save_results=False)
    ends = pyo.TerminationCondition
    if results.solver.termination_condition in (ends.infeasible, ends.infeasibleOrUnbounded):
        return Outcome("cplex", None, -math.inf)
    value, bound = results.problem.lower_bound, results.problem.upper_bound
    if value is None or not math.isfinite(value):
        return Outcome("cplex", None, math.inf)
    solver.load_vars()
    return Outcome("cplex", value, bound)


def _on_highs(model: pyo.ConcreteModel, limits: Limits, solver: Any) -> Outcome:
    results = solver.solve(
        model,
        solver_options=limits.highs_options(),
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    ends = TerminationCondition
    if results.termination_condition in (ends.provenInfeasible, ends.infeasibleOrUnbounded):
        return Outcome("highs", None, -math.inf)
    if results.incumbent_objective is not None:
        results.solution_loader.load_vars()
    bound = math.inf if results.objective_bound is None else results.objective_bound
    return Outcome("highs", results.incumbent_objective, bound)
