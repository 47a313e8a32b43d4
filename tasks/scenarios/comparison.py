"""The table that compares the scenarios, as CSV and for the terminal."""

import json
from collections.abc import Sequence
from typing import Any

from minga.errors import InputError, MingaError
from minga.files import csv_bytes
from minga.ingest import summarise_problems
from minga.report import in_columns, match_share
from minga.tasks.scenarios.output import CAUSES
from minga.tasks.scenarios.planning import Files
from minga.translation import ENGLISH, Translator, join, message, phrase, split_lines

ComparisonRow = dict[str, Any]
"""A scenario's cells by column. What is not known is None."""

STATUSES = (
    phrase("planned"),
    phrase("failed"),
    phrase("bad_input"),
    phrase("no_plan"),
    phrase("invalid"),
)
"""Each stands at the position of its exit status. A "partial" plan has status 0 too."""
COLUMNS = (
    *("scenario", "status", "value", "difference", "value_preassignment", "value_agenda"),
    *("gap_total", "gap_agenda", "gap_free_quotas", "match", "match_difference"),
    *("one_box_all_week", "consulting_doctors", "doctors", "boxes", "consultation_hours"),
    *("unseated_hours", "solver", "warnings", "folder", "cause"),
    *("baseline", "moved_boxes", "moved_doctors"),
)
_MOST_LINES = 3
_MOST_ERRORS = 10
_HEADINGS = (
    phrase("scenario"),
    phrase("status"),
    phrase("value"),
    phrase("vs first"),
    phrase("gap"),
    phrase("agenda gap"),
    phrase("match"),
    phrase("one box"),
)


def compare(results: dict[str, Files | MingaError], folders: dict[str, str]) -> list[ComparisonRow]:
    """Make one row for each scenario, with its differences from the first."""
    rows: list[ComparisonRow] = [
        dict.fromkeys(COLUMNS) | {"scenario": name} | _cells(result, folders[name])
        for name, result in results.items()
    ]
    first = rows[0]
    for row in rows:
        if has_plan(row) and has_plan(first):
            row["difference"] = round(row["value"] - first["value"], 6)
            row["match_difference"] = round(row["match"] - first["match"], 6)
    return rows


def has_plan(row: ComparisonRow) -> bool:
    """Whether the row's scenario was planned, in full or in part."""
    return row["status"] in ("planned", "partial")


def files_of(results: dict[str, Files | MingaError], folders: dict[str, str]) -> dict[str, Files]:
    """Gather by folder each plan's files, and the whole of each cause that its row shortens."""
    files: dict[str, Files] = {}
    for name, result in results.items():
        if not isinstance(result, MingaError):
            files[folders[name]] = result
        elif _short_cause(result) != str(result):
            whole = f"{result}\n".encode(errors="backslashreplace")
            files.setdefault(CAUSES, {})[f"{folders[name]}.txt"] = whole
    return files


def _short_cause(error: MingaError) -> str:
    if isinstance(error, InputError):
        return join("\n", summarise_problems(error.problems, _MOST_ERRORS))
    return join("\n", split_lines(error)[:_MOST_LINES])


def _cells(result: Files | MingaError, folder: str) -> ComparisonRow:
    if isinstance(result, MingaError):
        if (cause := _short_cause(result)) != str(result):
            cause += "\n" + message(
                "The whole of it is in {causes}/{folder}.txt.", causes=CAUSES, folder=folder
            )
        return {"status": STATUSES[result.exit_status], "cause": cause}
    summary = json.loads(result["report/summary.json"])
    moves = summary.get("moves", {})
    return {
        "status": phrase("partial") if summary["partial"] else phrase("planned"),
        "value": summary["value"]["total"],
        **{f"value_{part}": summary["value"][part] for part in ("preassignment", "agenda")},
        **{f"gap_{bound}": summary["gap"][bound] for bound in ("total", "agenda", "free_quotas")},
        "match": match_share(summary),
        "one_box_all_week": summary["one_box_all_week"]["doctors"],
        "consulting_doctors": summary["one_box_all_week"]["out_of"],
        "doctors": summary["counts"]["doctors"],
        "boxes": summary["counts"]["boxes"],
        "consultation_hours": summary["hours"]["consultation"],
        "unseated_hours": round(sum(shift["hours"] for shift in summary["unseated"]), 6),
        "solver": summary["solver"],
        "warnings": len(summary["warnings"]),
        "folder": folder,
        "baseline": moves.get("from"),
        "moved_boxes": moves.get("boxes"),
        "moved_doctors": moves.get("doctors"),
    }


def as_csv(rows: Sequence[ComparisonRow], separator: str = ",") -> bytes:
    """Return the content of comparison.csv."""
    return csv_bytes(COLUMNS, ([row[column] for column in COLUMNS] for row in rows), separator)


def as_text(rows: Sequence[ComparisonRow], translate: Translator = ENGLISH) -> str:
    """Lay the main columns out for the terminal."""
    lines = [tuple(map(translate, _HEADINGS)), *(_line(row, translate) for row in rows)]
    if any(row.get("baseline") for row in rows):
        moves = [(translate("boxes moved"), translate("doctors moved")), *map(_moves, rows)]
        lines = [line + moved for line, moved in zip(lines, moves, strict=True)]
    return in_columns(lines)


def _signed(difference: float | None, translate: Translator) -> str:
    if difference is None:
        return ""
    return f"+{translate.number(difference)}" if difference > 0 else translate.number(difference)


def _moves(row: ComparisonRow) -> tuple[str, str]:
    return (str(row["moved_boxes"]), str(row["moved_doctors"])) if row["baseline"] else ("", "")


def _line(row: ComparisonRow, translate: Translator) -> tuple[str, ...]:
    name = row["scenario"] if row["scenario"].isprintable() else repr(row["scenario"])
    status = translate.render(message(row["status"]))
    if not has_plan(row):
        return (name, status, *[""] * (len(_HEADINGS) - 2))
    return (
        name,
        status,
        translate.number(row["value"]),
        _signed(row["difference"], translate),
        translate.gap(row["gap_total"]),
        translate.gap(row["gap_agenda"]),
        translate.share(row["match"], 1),
        translate("{n} of {all}", n=row["one_box_all_week"], all=row["consulting_doctors"]),
    )
