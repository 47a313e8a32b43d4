"""Words and figures that several reports and commands share."""

from collections.abc import Mapping
from typing import Any

from minga.translation import message, phrase, plural

SOLVERS = {"cplex": "CPLEX", "highs": "HiGHS"}
REPAIR_BOUNDS = phrase(
    "The bounds cover all agendas for this pre-assignment or these box counts, whatever they "
    "move, so the gaps include the price of not moving people."
)


def count_boxes(n: int) -> str:
    """Say "1 box" or "2 boxes"."""
    return plural(n, "{n:number} box", "{n:number} boxes")


def count_doctors(n: int) -> str:
    """Say "1 doctor" or "2 doctors"."""
    return plural(n, "{n:number} doctor", "{n:number} doctors")


def count_doctor_days(n: int) -> str:
    """Say "1 doctor-day" or "2 doctor-days"."""
    return plural(n, "{n:number} doctor-day", "{n:number} doctor-days")


def match_share(summary: Mapping[str, Any]) -> float:
    """Return the share of consultation hours in a box of the doctor's own or a liked specialty."""
    hours: dict[str, float] = summary["match_hours"]
    return round(hours["specialty"] / (sum(hours.values()) or 1), 6)


def one_box_outlook(summary: Mapping[str, Any]) -> list[str]:
    """Say, as messages, how many more could keep one box all week, and at what price."""
    found, kept, lines = summary.get("one_box", {}), summary["one_box_all_week"], []
    if (most := found.get("bound")) is not None and most < kept["out_of"]:
        lines.append(
            message(
                "At this value and with these owners, no more than {n:number} can keep one.", n=most
            )
        )
    if trade := found.get("trade"):
        lines.append(_trade(trade, summary["value"]["agenda"]))
    return lines


def _trade(trade: Mapping[str, Any], value: float) -> str:
    if not trade["doctors"]:
        return message(
            "No way was found to keep more for {share:gap} of the agenda's value.",
            share=trade["share"],
        )
    doctors = plural(trade["doctors"], "{n:number} more doctor", "{n:number} more doctors")
    if trade["taken"]:
        return message(
            "To keep {doctors} in one box, {cost:gap} of the agenda's value was given up. The gaps "
            "include that.",
            doctors=doctors,
            cost=trade["cost"] / (value + trade["cost"] or 1),
        )
    return message(
        "At most {share:gap} of the agenda's value would keep {doctors} in one box: set "
        "agenda.one_box_share to {setting}.",
        share=trade["share"],
        doctors=doctors,
        setting=str(trade["share"]),
    )
