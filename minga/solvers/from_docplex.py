"""Solves one docplex model on either engine.

docplex and HiGHS are slow to import, so they load with the first model.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from minga.params import SolverName
from minga.solvers.engine import SolveResult, SolverLimits, choose_engine
from minga.solvers.highs_threads import own_highs_threads

Model = Any
Variable = Any


def new_model(solver: SolverName) -> Model:
    """Create an empty docplex model. One that is meant for HiGHS never loads the CPLEX engine."""
    from docplex.mp import model

    agent = "cplex" if choose_engine(solver) == "cplex" else "nosolve"
    return model.Model(ignore_names=True, checker="off", agent=agent)


def solve_docplex(
    model: Model, solver: SolverName, limits: SolverLimits, start: Mapping[Variable, float]
) -> tuple[SolveResult, list[float]]:
    """Maximise a model from a starting solution, which may be partial.

    Returns the result and the variables' values, by `Variable.index`, or none if it found none.
    """
    engine = choose_engine(solver, model.number_of_variables, model.number_of_constraints)
    return (_on_cplex if engine == "cplex" else _on_highs)(model, limits, start)


def _on_cplex(
    model: Model, limits: SolverLimits, start: Mapping[Variable, float]
) -> tuple[SolveResult, list[float]]:
    from docplex.mp.constants import WriteLevel

    for name, value in limits.cplex_options().items():
        reduce(getattr, name.split("."), model.parameters).set(value)
    model.clear_mip_starts()
    if start:
        model.add_mip_start(model.new_solution(dict(start)), write_level=WriteLevel.DiscreteVars)
    solution = model.solve()
    if solution is None:
        proven = "infeasible" in model.solve_details.status
        return SolveResult("cplex", None, -math.inf if proven else math.inf), []
    result = SolveResult("cplex", solution.objective_value, model.solve_details.best_bound)
    return result, solution.get_values(list(model.iter_variables()))


def _on_highs(
    model: Model, limits: SolverLimits, start: Mapping[Variable, float]
) -> tuple[SolveResult, list[float]]:
    import highspy

    highs = highspy.Highs()
    for name, value in {"output_flag": False, **limits.highs_options()}.items():
        _checked(highs.setOptionValue(name, value), f"option {name}")
    _checked(highs.passModel(_as_matrix(model)), "the model")
    if start:
        columns = np.array([variable.index for variable in start], dtype=np.int32)
        values = np.array(list(start.values()), dtype=float)
        _checked(highs.setSolution(len(start), columns, values), "the start")
    with own_highs_threads():
        _checked(highs.run(), "to solve")
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return SolveResult("highs", None, -math.inf), []
    info = highs.getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return SolveResult("highs", None, info.mip_dual_bound), []
    result = SolveResult("highs", info.objective_function_value, info.mip_dual_bound)
    return result, list(highs.getSolution().col_value)


def _as_matrix(model: Model) -> Any:
    """Convert a docplex model to HiGHS's, row by row, with its columns in their own order."""
    import highspy
    from docplex.mp.constants import ComparisonType

    variables = list(model.iter_variables())
    starts, columns, coefficients, lower, upper = [0], [], [], [], []
    for constraint in model.iter_linear_constraints():
        for variable, coefficient in constraint.iter_net_linear_coefs():
            columns.append(variable.index)
            coefficients.append(coefficient)
        starts.append(len(columns))
        side = constraint.cplex_num_rhs()
        lower.append(-math.inf if constraint.sense is ComparisonType.LE else side)
        upper.append(math.inf if constraint.sense is ComparisonType.GE else side)
    costs = np.zeros(len(variables))
    for variable, coefficient in model.objective_expr.iter_terms():
        costs[variable.index] = coefficient
    kinds = highspy.HighsVarType
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(variables), len(lower)
    lp.sense_, lp.offset_ = highspy.ObjSense.kMaximize, model.objective_expr.get_constant()
    lp.col_cost_ = costs
    lp.col_lower_, lp.col_upper_ = [v.lb for v in variables], [v.ub for v in variables]
    lp.integrality_ = [kinds.kInteger if v.is_discrete() else kinds.kContinuous for v in variables]
    lp.row_lower_, lp.row_upper_ = lower, upper
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, columns, coefficients
    return lp


def _checked(status: Any, what: str) -> None:
    """Raise if a call to HiGHS failed, since HiGHS reports faults by its return status alone."""
    if status.name == "kError":
        raise RuntimeError(f"HiGHS refused {what}")
