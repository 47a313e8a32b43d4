"""Words and figures that several reports and commands share."""

from collections.abc import Mapping
from typing import Any

from minga.translation import message, phrase

SOLVERS = {"cplex": "CPLEX", "highs": "HiGHS"}
REPAIR_BOUNDS = phrase(
    "The bounds cover all agendas for this pre-assignment or these box counts, whatever they "
    "move, so the gaps include the price of not moving people."
)
_MATCHES = (phrase("specialty"), phrase("corridor"), phrase("floor"), phrase("outlier"))
_DAYS = {
    phrase("Mon"),
    phrase("Tue"),
    phrase("Wed"),
    phrase("Thu"),
    phrase("Fri"),
    phrase("Sat"),
    phrase("Sun"),
}


def match_name(match: str) -> str:
    """Return one of `MATCHES` as a message."""
    return message(match) if match in _MATCHES else match


def short_day(day: str) -> str:
    """Return one of `DAYS`, such as Tue, as a message."""
    return message(day) if day in _DAYS else day


def match_share(summary: Mapping[str, Any]) -> float:
    """Return the share of consultation hours in a box of the doctor's own or a liked specialty."""
    hours: dict[str, float] = summary["match_hours"]
    return round(hours["specialty"] / (sum(hours.values()) or 1), 6)
