"""Runs docplex and Pyomo models on CPLEX or HiGHS, within limits counted in work."""

from minga.solvers.clock import deadline, out_of_time, stop_flag, stopped_early, worker_threads
from minga.solvers.compiled import Kernel
from minga.solvers.effort import BUDGETS, solver_limits
from minga.solvers.engine import FREE_CPLEX_LIMIT, SolveResult, SolverLimits, choose_engine
from minga.solvers.from_docplex import Variable, new_model, solve_docplex
from minga.solvers.from_pyomo import PyomoModel, ReusableModel, is_set
from minga.solvers.matching import Matching
from minga.solvers.memory import ModelSize, require_memory
