"""A plan in a few lines, for the terminal."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from io import StringIO
from typing import TYPE_CHECKING, Any

from minga.report.wording import REPAIR_BOUNDS, SOLVERS, count
from minga.translation import gap, number, share

if TYPE_CHECKING:
    from minga.domain import Verdict


def describe_summary(summary: Mapping[str, Any]) -> str:
    """Say in a few lines what summary.json holds."""
    counts, hours, gaps = summary["counts"], summary["hours"], summary["gap"]
    settled = summary["one_box_all_week"]
    kind = "PARTIAL" if summary.get("partial") else "Verified"
    lines = [
        f"{kind} plan: {count(counts['doctors'], 'doctor')}, "
        f"{count(counts['boxes'], 'box', 'boxes')}, "
        f"{count(hours['consultation'], 'consultation hour')} and "
        f"{count(hours['procedure'], 'procedure hour')} a week.",
        _value(summary["value"]),
        f"Gap: within {gap(gaps['total'])} of the best plan with these box counts; "
        f"agenda within {gap(gaps['agenda'])} of the best for this layout.",
        _match(summary["match_hours"]),
        _one_box(settled["doctors"], settled["out_of"]),
        f"Solver: {SOLVERS[summary['solver']]}, {count(summary['mips'], 'MIP')}.",
        *(f"Note: {note}" for note in summary["notes"]),
    ]
    if summary.get("partial"):
        lines += _unseated(summary["unseated"])
    if replan := summary.get("replan"):
        lines += [_repair(replan), REPAIR_BOUNDS]
    return "\n".join(lines)


def describe_verdict(verdict: "Verdict") -> str:
    """List every violation, and then the plan's figures."""
    heading = "The plan keeps every rule."
    if verdict.unseated:
        hours = count(sum(day.hours for day in verdict.unseated), "hour")
        heading = (
            f"The plan is PARTIAL: it leaves {hours} without a box, and keeps the other rules."
        )
    if verdict.violations:
        heading = f"The plan failed its check, with {count(len(verdict.violations), 'violation')}:"
    lines = [
        heading,
        *(f"  {violation}" for violation in verdict.violations),
        _value(asdict(verdict.value)),
        _match(verdict.match_hours),
        _one_box(verdict.one_box_all_week, verdict.consulting_doctors),
    ]
    return "\n".join(lines)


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


def _unseated(shifts: Sequence[Mapping[str, Any]]) -> list[str]:
    hours = count(sum(shift["hours"] for shift in shifts), "hour")
    return [
        f"Without a box: {count(len(shifts), 'shift')}, {hours} a week. See unseated.csv.",
        *("  {doctor}, {day} {start}–{end}".format_map(shift) for shift in shifts[:8]),
        "The gaps compare it with plans that leave out the same shifts.",
    ]


def _value(value: Mapping[str, float]) -> str:
    return (
        f"Value: {number(value['total'])} (pre-assignment {number(value['preassignment'])}, "
        f"agenda {number(value['agenda'])})."
    )


def _match(hours: Mapping[str, float]) -> str:
    shares = (f"{match} {share(part, sum(hours.values()))}" for match, part in hours.items())
    return f"Match of consultation hours: {', '.join(shares)}."


def _one_box(doctors: int, out_of: int) -> str:
    return f"One box all week: {number(doctors)} of {count(out_of, 'doctor')}."


def _repair(replan: Mapping[str, Any]) -> str:
    """Say what the `replan` of summary.json holds."""
    return (
        f"A repair of {replan['from']}, and a draft until it is published: "
        f"{count(replan['doctors_to_tell'], 'doctor')} to tell. "
        "Of the doctors whose own rows did not change, "
        f"{count(replan['moved_doctor_days'], 'doctor-day')} moved, and "
        f"{number(replan['retimed_doctor_days'])} got other procedure times."
    )
