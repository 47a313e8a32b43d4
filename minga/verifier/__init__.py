"""Checks a plan's files against every rule, and works out the plan's value afresh.

No rule's code is shared with the planner, so a mistake in the planner cannot hide itself.
"""

from minga.domain import Value, Verdict, Violation  # Release 0.1 had them here.
from minga.verifier.verify import RULES, verify_draft, verify_plan, verify_rows, verify_with_diary
