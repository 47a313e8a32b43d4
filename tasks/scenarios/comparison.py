"""The table that compares the scenarios, as CSV and for the terminal."""

import json
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from minga.csv_text import write_csv
from minga.errors import MingaError
from minga.report.wording import gap, number, share
from tasks.scenarios.planning import Files

Row = dict[str, Any]
"""A scenario's cells by column. What is not known is None."""

STATUSES = ("planned", "failed", "bad_input", "no_plan", "invalid")
"""Each stands at the position of its exit status."""
COLUMNS = (
    *("scenario", "status", "value", "difference", "value_preassignment", "value_agenda"),
    *("gap_total", "gap_agenda", "gap_free_quotas", "match", "match_difference"),
    *("one_box_all_week", "consulting_doctors", "doctors", "boxes", "consultation_hours"),
    *("solver", "warnings", "folder", "cause"),
)
_HEADINGS = ("scenario", "status", "value", "vs first", "gap", "agenda gap", "match", "one box")


def compare(results: dict[str, Files | MingaError], folders: dict[str, str]) -> list[Row]:
    rows: list[Row] = [
        dict.fromkeys(COLUMNS) | {"scenario": name} | _cells(result, folders[name])
        for name, result in results.items()
    ]
    first = rows[0]
    for row in rows:
        if row["status"] == first["status"] == "planned":
            row["difference"] = round(row["value"] - first["value"], 6)
            row["match_difference"] = round(row["match"] - first["match"], 6)
    return rows


def _cells(result: Files | MingaError, folder: str) -> Row:
    if isinstance(result, MingaError):
        return {"status": STATUSES[result.exit_status], "cause": str(result)}
    summary = json.loads(result["report/summary.json"])
    hours = summary["match_hours"]
    return {
        "status": "planned",
        "value": summary["value"]["total"],
        **{f"value_{part}": summary["value"][part] for part in ("preassignment", "agenda")},
        **{f"gap_{bound}": summary["gap"][bound] for bound in ("total", "agenda", "free_quotas")},
        "match": round(hours["specialty"] / (sum(hours.values()) or 1), 6),
        "one_box_all_week": summary["one_box_all_week"]["doctors"],
        "consulting_doctors": summary["one_box_all_week"]["out_of"],
        "doctors": summary["counts"]["doctors"],
        "boxes": summary["counts"]["boxes"],
        "consultation_hours": summary["hours"]["consultation"],
        "solver": summary["solver"],
        "warnings": len(summary["warnings"]),
        "folder": folder,
    }


def as_csv(rows: Sequence[Row]) -> bytes:
    with TemporaryDirectory(prefix="minga-") as folder:
        path = Path(folder, "table.csv")
        write_csv(path, COLUMNS, ([row[column] for column in COLUMNS] for row in rows))
        return path.read_bytes()


def as_text(rows: Sequence[Row]) -> str:
    lines = [_HEADINGS, *map(_line, rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def _line(row: Row) -> tuple[str, ...]:
    name = row["scenario"] if row["scenario"].isprintable() else repr(row["scenario"])
    if row["status"] != "planned":
        return (name, row["status"], *[""] * (len(_HEADINGS) - 2))
    difference = row["difference"]
    return (
        name,
        row["status"],
        number(row["value"]),
        "" if difference is None else f"{'+' * (difference > 0)}{number(difference)}",
        gap(row["gap_total"]),
        gap(row["gap_agenda"]),
        share(row["match"], 1),
        f"{row['one_box_all_week']} of {row['consulting_doctors']}",
    )
