"""Solves one Pyomo model on either engine."""

import math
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
        self._contradicted = False

    def require(self, relation: Any) -> None:
        """Add a constraint, which may have come out as a plain truth value."""
        if relation is False:
            self._contradicted = True
        elif relation is not True:
            self.model.rules.add(relation)

    @staticmethod
    def amount(expression: Any) -> float:
        """An expression's value in the loaded solution."""
        return float(pyo.value(expression))

    def maximise(self, objective: Any, solver: SolverName, limits: Limits) -> Outcome:
        if self._contradicted:
            return Outcome("none", None, -math.inf)
        self.model.del_component("objective")
        self.model.objective = pyo.Objective(expr=objective - self._anchor, sense=pyo.maximize)
        return solve(self.model, solver, limits)


def is_set(binary: Any) -> bool:
    """Whether a binary variable is one in the loaded solution."""
    return bool((binary.value or 0) > 0.5)


def solve(model: pyo.ConcreteModel, solver: SolverName, limits: Limits) -> Outcome:
    """Maximise a model whose objective is bounded, and load any solution into its variables.

    These models cannot be cut to size, so one that exceeds CPLEX's licence always goes to HiGHS.
    """
    name: SolverName = "highs" if choose_engine(solver) == "highs" else "auto"
    engine = choose_engine(name, model.nvariables(), model.nconstraints())
    return (_on_cplex if engine == "cplex" else _on_highs)(model, limits)


def _on_cplex(model: pyo.ConcreteModel, limits: Limits) -> Outcome:
    solver = pyo.SolverFactory("cplex_direct")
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


def _on_highs(model: pyo.ConcreteModel, limits: Limits) -> Outcome:
    results = Highs().solve(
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
