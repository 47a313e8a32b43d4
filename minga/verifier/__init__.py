"""Checks a plan's files against every rule, and works out the plan's value afresh.

Nothing here is shared with the models, so a mistake in them cannot hide itself.
"""

from minga.domain import Value, Verdict, Violation
from minga.verifier.date_cells import date_reader
from minga.verifier.names import Named, Names
from minga.verifier.rows import (
    AGENDA,
    PREASSIGNMENT,
    AgendaRow,
    expected_dates,
    read_minutes,
    read_rows,
)
from minga.verifier.verify import RULES, verify_plan, verify_with_diary

__all__ = [
    "AGENDA",
    "PREASSIGNMENT",
    "RULES",
    "AgendaRow",
    "Named",
    "Names",
    "Value",
    "Verdict",
    "Violation",
    "date_reader",
    "expected_dates",
    "read_minutes",
    "read_rows",
    "verify_plan",
    "verify_with_diary",
]
