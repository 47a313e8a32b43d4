"""The one account of who holds what and when."""

from minga.schedule.building import doctor_day_rates, layout_problem, ownerless_problem
from minga.schedule.doctor_days import DoctorDay, list_doctor_days, meetings, shared_setup
from minga.schedule.problem import FORBIDDEN, AgendaProblem, Floats, Ints, as_rows, padded
from minga.schedule.rule_tables import RuleTables, overlap
from minga.schedule.schedule import IndexedSeat, Schedule, describe_stranded

__all__ = [
    "FORBIDDEN",
    "AgendaProblem",
    "DoctorDay",
    "Floats",
    "IndexedSeat",
    "Ints",
    "RuleTables",
    "Schedule",
    "as_rows",
    "describe_stranded",
    "doctor_day_rates",
    "layout_problem",
    "list_doctor_days",
    "meetings",
    "overlap",
    "ownerless_problem",
    "padded",
    "shared_setup",
]
