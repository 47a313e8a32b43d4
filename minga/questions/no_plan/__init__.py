"""Says why there is no plan, and what small changes would give one."""

from minga.questions.no_plan.counting import require_possible
from minga.questions.no_plan.explanation import explain
