"""The thesis's whole model (P), which chooses owners and seats at once, and its relaxations."""

from minga.planning.whole_model.bound import thesis_bound, whole_model_result
from minga.planning.whole_model.lagrangian import lagrangian_bounds
from minga.planning.whole_model.limits import WholeModelLimits
from minga.planning.whole_model.model import WholeModel, count_consultation_variables
from minga.planning.whole_model.size import whole_model_size
from minga.planning.whole_model.solve import solve_whole_model
