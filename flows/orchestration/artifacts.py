"""A run's results as Prefect artifacts, in the workspace's language.

More people can read a Prefect server than a workspace, and it keeps things for longer. So
artifacts hold figures and the paths of files, and never a doctor's name or timetable.
"""

import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from prefect.artifacts import create_markdown_artifact

from minga.domain import CapacityResult
from minga.files import read_own_csv
from minga.flows.language import workspace_translator
from minga.flows.messages import describe_warnings
from minga.report import describe_summary
from minga.tasks.archive import Audit
from minga.tasks.scenarios import ComparisonRow, as_text
from minga.tasks.workspace import paths, read_summary, workspace_name
from minga.translation import join, message, phrase, plural

_WRAPPER = textwrap.TextWrapper(72, subsequent_indent="  ", break_on_hyphens=False)
"""Prefect's page cuts off a longer line."""
_FIGURES = (
    *("counts", "hours", "value", "gap", "match_hours", "one_box_all_week", "solver", "mips"),
    *("partial", "unseated", "replan", "stopped_early"),
)
"""The parts of summary.json that are shown. Others, such as the violations, name people."""
_CHANGES = {
    "added": phrase("Doctor-days added: {n:number}"),
    "removed": phrase("Doctor-days removed: {n:number}"),
    "moved": phrase("Doctor-days in another box: {n:number}"),
    "hours": phrase("Doctor-days with other hours: {n:number}"),
    "procedures": phrase("Doctor-days with other procedure times: {n:number}"),
    "unseated": phrase("Doctor-days with other hours without a box: {n:number}"),
}


def attach_plan(root: Path, headline: str | None) -> None:
    """Attach the summary of the workspace's plan, and its changes from the plan it started from."""
    summary = read_summary(root)
    lines = [headline or "", *_summary_lines(summary), describe_warnings(root)]
    _attach(root, "summary", message("The plan's summary"), lines)
    _attach(root, "changes", message("The plan's changes"), _change_lines(root, summary))


def attach_audit(root: Path, audit: Audit) -> None:
    """Attach an audit's outcome. Its details may name doctors, and stay in its record."""
    lines = [
        f"{audit.name}: {audit.outcome}",
        message("The record is in {record}.", record=audit.record),
    ]
    _attach(root, "audit", message("The audit's outcome"), lines)


def attach_comparison(root: Path, rows: Sequence[ComparisonRow]) -> None:
    """Attach the scenarios' comparison, without the causes of failures."""
    table = as_text(rows, workspace_translator(root))
    _attach(root, "scenarios", message("The scenarios, compared"), [table], wrap=False)


def attach_capacity(root: Path, found: CapacityResult) -> None:
    """Attach how many boxes are needed, without who would move."""
    from minga.report.capacity import describe_capacity  # Here, so that `plan` does not load it.

    text = describe_capacity(found, workspace_translator(root))
    _attach(root, "capacity", message("How many boxes are needed"), [text])


def _summary_lines(summary: dict[str, Any]) -> Iterable[str]:
    figures = {key: summary[key] for key in _FIGURES if key in summary}
    yield describe_summary(figures | {"notes": []}, list_unseated=False)
    if notes := summary["notes"]:
        yield plural(
            len(notes),
            "The planner left {n:number} note, in {file}.",
            "The planner left {n:number} notes, in {file}.",
            file=paths.SUMMARY,
        )


def _change_lines(root: Path, summary: dict[str, Any]) -> Iterable[str]:
    start = summary.get("moves") or summary.get("replan")
    if not start or not (root / paths.CHANGES).exists():
        yield message("This plan starts from no other. `minga diff NAME` compares it with one.")
        return
    rows = read_own_csv(root / paths.CHANGES)
    kinds = Counter(kind for row in rows for kind in row["change"].split("|"))
    doctors = {row["doctor"] for row in rows if row["tell"] == "doctor"}
    boxes = {row["new_box"] or row["old_box"] for row in rows if row["change"] == "owner"}
    yield message("Changes from {name}:", name=start["from"])
    yield "  " + message("Doctors to tell: {n:number}", n=len(doctors))
    yield from ("  " + message(text, n=kinds[kind]) for kind, text in _CHANGES.items())
    yield "  " + message("Boxes with other owners: {n:number}", n=len(boxes))
    yield message("Who must be told what is in {file}.", file=paths.CHANGES)


def _attach(
    root: Path, kind: str, description: str, lines: Iterable[str], wrap: bool = True
) -> None:
    translate = workspace_translator(root)
    text = translate.render(join("\n", filter(None, lines)))
    if wrap:
        text = "\n".join(map(_WRAPPER.fill, text.splitlines()))
    create_markdown_artifact(
        textwrap.indent(text, "    "),  # As a code block, users' text stays text.
        key=f"{workspace_name(root)}-{kind}",
        description=translate.render(description),
    )
