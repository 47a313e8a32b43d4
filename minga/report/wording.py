"""Words and figures that several reports and commands share."""

from collections.abc import Mapping
from typing import Any

from minga.translation import message, phrase, plural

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
