"""Plans a hospital's consulting rooms, and proves how good the plan is.

The names in `__all__` are the public interface. Everything else may change between releases.
"""

import sys

from minga import domain
from minga.api import (
    Plan,
    adopt,
    baseline_from_files,
    baseline_from_tables,
    plan,
    read_hospital,
    replan,
    verify,
)
from minga.domain import (
    Absence,
    Baseline,
    Bounds,
    Box,
    Closure,
    Diary,
    DiaryEntry,
    Doctor,
    Draft,
    Hospital,
    Interruptions,
    Pin,
    Preassignment,
    PreviousPlan,
    Quota,
    Quotas,
    Recurrence,
    Relation,
    RelationKind,
    Role,
    Seat,
    Specialty,
    Unseated,
    Value,
    Verdict,
    Violation,
    Week,
    Workday,
)
from minga.errors import InputError, MingaError, NoPlanError, Problem, UsageError, VerificationError
from minga.params import Params, read_params

__all__ = [
    "Absence",
    "Baseline",
    "Bounds",
    "Box",
    "Closure",
    "Diary",
    "DiaryEntry",
    "Doctor",
    "Draft",
    "Hospital",
    "InputError",
    "Interruptions",
    "MingaError",
    "NoPlanError",
    "Params",
    "Pin",
    "Plan",
    "Preassignment",
    "PreviousPlan",
    "Problem",
    "Quota",
    "Quotas",
    "Recurrence",
    "Relation",
    "RelationKind",
    "Role",
    "Seat",
    "Specialty",
    "Unseated",
    "UsageError",
    "Value",
    "Verdict",
    "VerificationError",
    "Violation",
    "Week",
    "Workday",
    "adopt",
    "baseline_from_files",
    "baseline_from_tables",
    "plan",
    "read_hospital",
    "read_params",
    "replan",
    "verify",
]

# Release 0.1 had the domain's types only in these three modules, so programs import them by name.
hospital = week = results = domain
sys.modules.update({f"minga.{name}": domain for name in ("hospital", "week", "results")})
