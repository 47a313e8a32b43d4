"""Checks a plan's files against every rule, and works out the plan's value afresh.

Nothing here is shared with the models, so a mistake in them cannot hide itself.
"""

from minga.verifier.verdict import RULES, Value, Verdict, Violation
from minga.verifier.verify import verify_plan

__all__ = ["RULES", "Value", "Verdict", "Violation", "verify_plan"]
