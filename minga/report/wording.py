"""How figures read, alike on the page and in the terminal."""

from collections.abc import Mapping
from typing import Any

from minga.translation import number, phrase

SOLVERS = {"cplex": "CPLEX", "highs": "HiGHS"}
REPAIR_BOUNDS = phrase(
    "The bounds cover all agendas for this pre-assignment or these box counts, whatever they "
    "move, so the gaps include the price of not moving people."
)


def count(amount: float, one: str, many: str = "") -> str:
    """For instance "1 box" or "80 boxes"."""
    return f"{number(amount)} {one if amount == 1 else many or one + 's'}"


def match_share(summary: Mapping[str, Any]) -> float:
    """The share of consultation hours in a box of the doctor's specialty, or a liked one."""
    hours: dict[str, float] = summary["match_hours"]
    return round(hours["specialty"] / (sum(hours.values()) or 1), 6)


def repair(replan: Mapping[str, Any]) -> str:
    """What the `replan` of summary.json says."""
    return (
        f"A repair of {replan['from']}, and a draft until it is published: "
        f"{count(replan['doctors_to_tell'], 'doctor')} to tell. "
        "Of the doctors whose own rows did not change, "
        f"{count(replan['moved_doctor_days'], 'doctor-day')} moved, and "
        f"{number(replan['retimed_doctor_days'])} got other procedure times."
    )
