"""Solves one docplex model on either engine.

docplex is slow to import, so it loads with the first model.
"""

import math
from collections.abc import Mapping
from typing import Any

from minga.params import SolverName
from minga.solvers.engine import SolveResult, SolverLimits, choose_engine
from minga.solvers.matrix import Matrix
from minga.solvers.on_cplex import read_result, set_limits
from minga.solvers.on_highs import solve_on_highs

Model = Any
Variable = Any


def new_model(solver: SolverName) -> Model:
    """Create an empty docplex model. One that is meant for HiGHS never loads the CPLEX engine."""
    from docplex.mp import cplex_adapter, environment, model

    # Or docplex examines the machine anew for each model, which takes longer than a small solve.
    cplex_adapter.Environment = environment.Environment.get_default_env
    agent = "cplex" if choose_engine(solver) == "cplex" else "nosolve"
    return model.Model(ignore_names=True, checker="off", agent=agent)


def solve_docplex(
    model: Model, solver: SolverName, limits: SolverLimits, start: Mapping[Variable, float]
) -> tuple[SolveResult, list[float]]:
    """Maximise a model from a starting solution, which may be partial.

    Returns the result and the variables' values, by `Variable.index`, or none if it found none.
    """
    if choose_engine(solver, model.number_of_variables, model.number_of_constraints) == "highs":
        columns = {variable.index: value for variable, value in start.items()}
        return solve_on_highs(_as_matrix(model), limits, columns)
    from docplex.mp.constants import WriteLevel

    set_limits(model.parameters, limits, has_start=bool(start))
    model.clear_mip_starts()
    if start:
        model.add_mip_start(model.new_solution(dict(start)), write_level=WriteLevel.DiscreteVars)
    model.solve()
    return read_result(model.get_cplex())


def _as_matrix(model: Model) -> Matrix:
    from docplex.mp.constants import ComparisonType

    variables = list(model.iter_variables())
    matrix = Matrix(
        [variable.lb for variable in variables],
        [variable.ub for variable in variables],
        [variable.is_discrete() for variable in variables],
        [0.0] * len(variables),
        model.objective_expr.get_constant(),
    )
    for variable, coefficient in model.objective_expr.iter_terms():
        matrix.costs[variable.index] = coefficient
    for constraint in model.iter_linear_constraints():
        side = constraint.cplex_num_rhs()
        matrix.add_row(
            ((variable.index, factor) for variable, factor in constraint.iter_net_linear_coefs()),
            -math.inf if constraint.sense is ComparisonType.LE else side,
            math.inf if constraint.sense is ComparisonType.GE else side,
        )
    return matrix
