"""Errors and warnings about the inputs: short in the terminal, and complete in a file."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath

from minga.errors import InputError, Problem
from minga.flows.language import say, workspace_translator
from minga.ingest import summarise_problems
from minga.pipeline import outputs
from minga.plan_io.rows import DIARY
from minga.report import describe_summary
from minga.tasks.workspace import WorkspaceContext, paths, read_summary
from minga.translation import as_message, join, message, plural

WARNINGS = PurePosixPath("data/messages/warnings.txt")
ERRORS = PurePosixPath("data/messages/errors.txt")
_MOST_WARNINGS = 6
_MOST_ERRORS = 30
_MOST_LINES = 10


class ManyErrors(InputError):
    """An InputError that prints as a few lines, while `problems` and a file hold every fault."""

    def as_message(self) -> str:
        """Give the first few errors, and say where the rest are."""
        where = message("Every error, with all its rows, is in {errors}.", errors=ERRORS)
        return join("\n", (*summarise_problems(self.problems, _MOST_ERRORS), where))


def shortened(root: Path, error: InputError) -> InputError:
    """Write a long error to a file, and return a short one. If that fails, return it whole."""
    if summarise_problems(error.problems, _MOST_ERRORS) == list(map(str, error.problems)):
        clear_errors(root)
        return error
    return ManyErrors(error.problems) if _write_problems(root, ERRORS, error.problems) else error


def clear_errors(root: Path) -> None:
    """Delete the file of errors."""
    _write_problems(root, ERRORS, ())


def print_warnings(root: Path, warnings: Sequence[Problem]) -> None:
    """Print the warnings in brief, and write them all to a file."""
    where = _file_warnings(root, warnings)
    lines = summarise_problems(warnings, _MOST_WARNINGS) if where else map(as_message, warnings)
    for line in lines:
        say(message("Warning: {line}", line=line), file=sys.stderr)
    if where:
        say(where, file=sys.stderr)


def print_first(lines: Sequence[str]) -> None:
    """Print the first lines of a list, indented, and count the rest."""
    for line in lines[:_MOST_LINES]:
        say("  " + line)
    if len(lines) > _MOST_LINES:
        say("  " + message("And {n} more.", n=len(lines) - _MOST_LINES))


def stored_warnings(root: Path) -> tuple[Problem, ...]:
    """Load the warnings of the last `ingest` stage."""
    return WorkspaceContext(root).load(outputs.WARNINGS)


def describe_plan(root: Path) -> str:
    """Summarise the current plan. Its notes come from the draft, as summary.json's are English."""
    summary = read_summary(root)
    with suppress(OSError):
        notes = {note: note for note in WorkspaceContext(root).load(outputs.DRAFT).notes}
        summary["notes"] = [notes.get(note, note) for note in summary["notes"]]
        if "baseline" in summary and (baseline := WorkspaceContext(root).baseline):
            said = {str(broken): broken.as_message() for broken in baseline.violations}
            listed = summary["baseline"]["violations"]
            listed[:] = [said.get(violation, violation) for violation in listed]
    return describe_summary(summary)


def describe_diary(root: Path) -> list[str]:
    """Say from when the current plan holds, and whom closures displace. Most often, nothing."""
    if (diary := WorkspaceContext(root).diary) is None:
        return []
    lines = []
    if diary.effective:
        lines.append(message("It holds from {date}.", date=str(diary.effective)))
    displaced = [entry for entry in diary.displaced if entry.dates & diary.in_force(entry.day)]
    if doctors := {entry.doctor for entry in displaced}:
        lines.append(
            plural(
                len(doctors),
                "Closures displace {n} doctor on some dates. See {diary}.",
                "Closures displace {n} doctors on some dates. See {diary}.",
                diary=paths.PLAN / DIARY,
            )
        )
    return lines


def describe_warnings(root: Path) -> str:
    """Say how many warnings the current plan has, and where they are. Empty with none."""
    return _file_warnings(root, stored_warnings(root))


def print_warning_count(root: Path) -> None:
    """Print where an up-to-date plan's warnings are, and delete the errors of earlier runs."""
    clear_errors(root)
    if where := describe_warnings(root):
        say(where, file=sys.stderr)


def _file_warnings(root: Path, warnings: Sequence[Problem]) -> str:
    if not _write_problems(root, WARNINGS, warnings):
        return ""
    return plural(
        len(warnings),
        "The tables gave {n:number} warning, listed in full in {file}.",
        "The tables gave {n:number} warnings, listed in full in {file}.",
        file=WARNINGS,
    )


def _write_problems(root: Path, place: PurePosixPath, problems: Sequence[Problem]) -> bool:
    """Write the problems to a file, or delete it if there are none. Tell whether it was written."""
    path = root / place
    with suppress(OSError):  # `check` also works in a workspace that is read-only.
        if problems:
            path.parent.mkdir(parents=True, exist_ok=True)
            translate = workspace_translator(root)
            text = "".join(f"{translate.render(problem)}\n" for problem in problems)
            path.write_text(text, encoding="utf-8", errors="backslashreplace")
            return True
        path.unlink(missing_ok=True)
    return False
