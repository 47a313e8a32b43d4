"""A plan in a few lines, for the terminal."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from io import StringIO
from typing import Any

from minga.domain import Recurrence, Verdict
from minga.report.wording import (
    REPAIR_BOUNDS,
    SOLVERS,
    count_boxes,
    count_doctor_days,
    count_doctors,
    one_box_outlook,
)
from minga.translation import join, message, plural

MOST_VIOLATIONS = 20
"""The terminal lists so many of a baseline's violations."""


def describe_summary(summary: Mapping[str, Any], list_unseated: bool = True) -> str:
    """Say in a few lines what summary.json holds, as a message.

    Without `list_unseated`, the doctors who have no box are only counted.
    """
    counts, hours, gaps = summary["counts"], summary["hours"], summary["gap"]
    settled = summary["one_box_all_week"]
    lines = [
        message(
            "{plan}: {doctors}, {boxes}, {consultations} and {procedures} a week.",
            plan=message("PARTIAL plan") if summary.get("partial") else message("Verified plan"),
            doctors=count_doctors(counts["doctors"]),
            boxes=count_boxes(counts["boxes"]),
            consultations=plural(
                hours["consultation"],
                "{n:number} consultation hour",
                "{n:number} consultation hours",
            ),
            procedures=plural(
                hours["procedure"], "{n:number} procedure hour", "{n:number} procedure hours"
            ),
        ),
        _value(summary["value"]),
        message(
            "Gap: within {total:gap} of the best plan with these box counts; "
            "agenda within {agenda:gap} of the best for this layout.",
            total=gaps["total"],
            agenda=gaps["agenda"],
        ),
        _match(summary["match_hours"]),
        _one_box(settled["doctors"], settled["out_of"]),
        *("  " + line for line in one_box_outlook(summary)),
        plural(
            summary["mips"],
            "Solver: {solver}, {n:number} MIP.",
            "Solver: {solver}, {n:number} MIPs.",
            solver=SOLVERS[summary["solver"]],
        ),
        *(message("Note: {note}", note=note) for note in summary["notes"]),
    ]
    if summary.get("stopped_early"):
        lines.append(
            message(
                "solver.time_limit ended the search early. The plan keeps every rule and the gaps "
                "hold, but another run may give another plan."
            )
        )
    if summary.get("partial"):
        lines += _unseated(summary["unseated"], 8 if list_unseated else 0)
    if "baseline" in summary:
        lines += _broken_today(summary["moves"]["from"], summary["baseline"]["violations"])
    if replan := summary.get("replan"):
        lines += [_repair(replan), message(REPAIR_BOUNDS)]
    if "baseline" in summary:
        lines += _moves(summary)
    return join("\n", lines)


def describe_verdict(verdict: Verdict) -> str:
    """List every violation, and then the plan's figures, as a message."""
    heading = message("The plan keeps every rule.")
    if verdict.unseated:
        heading = message(
            "The plan is PARTIAL: it leaves {hours} without a box, and keeps the other rules.",
            hours=_hours(sum(day.hours for day in verdict.unseated)),
        )
    if verdict.violations:
        heading = plural(
            len(verdict.violations),
            "The plan failed its check, with {n:number} violation:",
            "The plan failed its check, with {n:number} violations:",
        )
    lines = [
        heading,
        *("  " + violation.as_message() for violation in verdict.violations),
        _value(asdict(verdict.value)),
        _match(verdict.match_hours),
        _one_box(verdict.one_box_all_week, verdict.consulting_doctors),
    ]
    return join("\n", lines)


def in_columns(rows: Sequence[Sequence[str]]) -> str:
    """Lay rows out as plain text in aligned columns, with no colour, markup or wrapping."""
    # Here, so that commands with no table do not wait for rich.
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table.grid(padding=(0, 2))
    for row in rows:
        table.add_row(*(Text(cell.expandtabs()) for cell in row))
    console = Console(file=StringIO(), width=sys.maxsize, force_terminal=False)
    lines = console.render_lines(table, pad=False)
    return "\n".join("".join(part.text for part in line).rstrip() for line in lines)


def _unseated(shifts: Sequence[Mapping[str, Any]], most_listed: int) -> list[str]:
    return [
        plural(
            len(shifts),
            "Without a box: {n:number} shift, {hours} a week. See unseated.csv.",
            "Without a box: {n:number} shifts, {hours} a week. See unseated.csv.",
            hours=_hours(sum(shift["hours"] for shift in shifts)),
        ),
        *(
            f"  {shift['doctor']}, "
            + message(shift["day"])
            + f" {shift['start']}–{shift['end']}"
            + _dates_of(shift)
            for shift in shifts[:most_listed]
        ),
        message("The gaps compare it with plans that leave out the same shifts."),
    ]


def _dates_of(shift: Mapping[str, Any]) -> str:
    ends = (shift.get(name) for name in ("first_date", "last_date"))
    dates = (date.fromisoformat(end) if end else None for end in ends)
    return Recurrence(shift.get("weeks", "every"), *dates).in_brackets()


def _hours(n: float) -> str:
    return plural(n, "{n:number} hour", "{n:number} hours")


def _value(value: Mapping[str, float]) -> str:
    return message(
        "Value: {total:number} (pre-assignment {preassignment:number}, agenda {agenda:number}).",
        **value,
    )


def _match(hours: Mapping[str, float]) -> str:
    whole = sum(hours.values()) or 1
    shares = (
        message("{match} {part:share}", match=message(match), part=part / whole)
        for match, part in hours.items()
    )
    return message("Match of consultation hours: {shares}.", shares=join(", ", shares))


def _one_box(doctors: int, out_of: int) -> str:
    return message("One box all week: {n:number} of {all}.", n=doctors, all=count_doctors(out_of))


def _broken_today(name: str, violations: Sequence[str]) -> list[str]:
    if not violations:
        return []
    lines = [
        plural(
            len(violations),
            "The baseline ({name}) has {n:number} violation, which this plan mends:",
            "The baseline ({name}) has {n:number} violations, which this plan mends:",
            name=name,
        ),
        *("  " + violation for violation in violations[:MOST_VIOLATIONS]),
    ]
    if more := len(violations[MOST_VIOLATIONS:]):
        lines.append("  " + message("and {n:number} more, in summary.json.", n=more))
    return lines


def _moves(summary: Mapping[str, Any]) -> list[str]:
    """Say what moved, unless the plan was adopted, and what staying costs."""
    moves, price, lines = summary["moves"], summary["price_of_staying"], []
    if summary["baseline"]["use"] == "improve" or moves["boxes"]:
        lines.append(
            message(
                "Moves from the baseline ({name}): {boxes} with another owner, and {days} of "
                "{doctors} whose own rows did not change. See changes.csv.",
                name=moves["from"],
                boxes=count_boxes(moves["boxes"]),
                days=count_doctor_days(moves["doctor_days"]),
                doctors=count_doctors(moves["doctors"]),
            )
        )
    if price["value"]:
        lines.append(
            message(
                "The price of staying: of the {whole:gap} gap, at least {part:gap} "
                "({value:number} in value) could be won by moving more.",
                whole=summary["gap"]["total"],
                part=price["gap"],
                value=price["value"],
            )
        )
    else:
        lines.append(message("The price of staying: no gain was found in moving more."))
    return lines


def _repair(replan: Mapping[str, Any]) -> str:
    """Say what the `replan` of summary.json holds."""
    return message(
        "A repair of {name}, and a draft until it is published: {doctors} to tell. Of the doctors "
        "whose own rows did not change, {moved} moved, and {retimed:number} got other procedure "
        "times.",
        name=replan["from"],
        doctors=count_doctors(replan["doctors_to_tell"]),
        moved=count_doctor_days(replan["moved_doctor_days"]),
        retimed=replan["retimed_doctor_days"],
    )
