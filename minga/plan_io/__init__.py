"""A plan as the tables that people read and edit."""

from minga.plan_io.checking import verify_draft
from minga.plan_io.writing import write_plan

__all__ = ["verify_draft", "write_plan"]
