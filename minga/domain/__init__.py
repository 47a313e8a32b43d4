"""The hospital, its week and a plan: frozen values that know no solver."""

from minga.domain.baseline import Baseline, BaselineSource, BaselineUse
from minga.domain.blocks import blocks_of, clear_of, count_runs, hold, mask_of, span
from minga.domain.hospital import (
    Box,
    Doctor,
    Hospital,
    Pin,
    Relation,
    RelationKind,
    Role,
    Specialty,
    Workday,
)
from minga.domain.plan import MATCHES, Bounds, Draft, Layouts, Preassignment, Seat
from minga.domain.quotas import Quota, Quotas
from minga.domain.result import PlanResult
from minga.domain.verdict import Unseated, Value, Verdict, Violation
from minga.domain.week import DAY_NAMES, DAYS, Week, clock, runs
from minga.domain.wording import listing, name_doctors

__all__ = [
    "DAYS",
    "DAY_NAMES",
    "MATCHES",
    "Baseline",
    "BaselineSource",
    "BaselineUse",
    "Bounds",
    "Box",
    "Doctor",
    "Draft",
    "Hospital",
    "Layouts",
    "Pin",
    "PlanResult",
    "Preassignment",
    "Quota",
    "Quotas",
    "Relation",
    "RelationKind",
    "Role",
    "Seat",
    "Specialty",
    "Unseated",
    "Value",
    "Verdict",
    "Violation",
    "Week",
    "Workday",
    "blocks_of",
    "clear_of",
    "clock",
    "count_runs",
    "hold",
    "listing",
    "mask_of",
    "name_doctors",
    "runs",
    "span",
]
