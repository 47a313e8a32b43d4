"""Finds a plan's files, and turns them, edited or not, into the two that the verifier reads."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Hospital, Violation
from minga.files import WORKBOOKS
from minga.plan_io import write_rows
from minga.plan_io.rows import (
    AGENDA,
    DIARY,
    FIRST_ROW,
    PREASSIGNMENT,
    UNSEATED,
    AgendaRow,
    OwnerRow,
    PlanRows,
)
from minga.replanning.edits.merging import MergedPlan
from minga.replanning.edits.views import csv_views
from minga.replanning.edits.workbook import workbook_views
from minga.translation import Message, as_message, message

WORKBOOK = "plan.xlsx"
_OWN_FILES = (AGENDA, PREASSIGNMENT, WORKBOOK, UNSEATED, DIARY, "changes.csv")
Places = dict[tuple[str, int], str]
"""By a CSV file's name and a row's number: where the user wrote that row."""


@dataclass(frozen=True)
class PlanFiles:
    """Where a plan is written: in CSV files, in a workbook, or in both."""

    folder: Path | None
    """That of the CSV files."""
    workbook: Path | None
    unread: tuple[Path, ...] = ()
    """Other spreadsheets beside them, in which someone may have saved an edit."""
    original: Path | None = None
    """The CSV files of a plan as Minga wrote it, which may be the one that was edited."""
    original_is_certain: bool = False


def find_plan_files(path: Path) -> PlanFiles:
    """Find a plan's files. A file stands alone, and `plan` and `report` folders go together."""
    if path.is_file():
        is_table = path.name in (AGENDA, PREASSIGNMENT)
        return PlanFiles(path.parent, None) if is_table else PlanFiles(None, path)
    places = [path]
    if path.name in ("plan", "report"):
        places.append(path.with_name("report" if path.name == "plan" else "plan"))
    else:
        places += [path / "plan", path / "report"]
    folder = next(
        (p for p in places if (p / AGENDA).exists() or (p / PREASSIGNMENT).exists()), None
    )
    spreadsheets = [
        file
        for place in places
        for file in sorted(place.glob("*"))
        if file.suffix.lower() in (*WORKBOOKS, ".csv") and not file.name.startswith((".", "~$"))
    ]
    workbooks = [file for file in spreadsheets if file.name == WORKBOOK]
    if not (folder or workbooks):
        workbooks = [file for file in spreadsheets if file.suffix.lower() in WORKBOOKS]
        if len(workbooks) != 1:
            return PlanFiles(path, None)  # Reading it then says which files are missing.
    workbook = workbooks[0] if workbooks else None
    unread = (
        f for f in spreadsheets if f != workbook and (f.name not in _OWN_FILES or f in workbooks)
    )
    return PlanFiles(folder, workbook, tuple(unread))


@dataclass(frozen=True)
class EditedPlan:
    """A plan with every edit in it, as a folder of CSV files."""

    folder: Path
    edits: tuple[str, ...] = ()
    """Where a workbook was read: each edit that was taken, in words."""
    warnings: tuple[str, ...] = ()
    """What may be an edit, and was not read."""
    places: Places = field(default_factory=dict)

    def locate(self, violations: Iterable[Violation]) -> tuple[Violation, ...]:
        """Make the violations that name a row of `folder` name the place that the user wrote."""

        def located(violation: Violation) -> Violation:
            said = violation.message.values if isinstance(violation.message, Message) else {}
            if place := self.places.get((str(said.get("file")), int(said.get("number", 0)))):
                return replace(violation, message=place + ": " + as_message(said["fault"]) + ".")
            return violation

        return tuple(map(located, violations))


@contextmanager
def open_plan(files: PlanFiles, hospital: Hospital) -> Iterator[EditedPlan]:
    """Read a plan's files, with the edits in each. The result's folder lasts until the exit.

    Raises InputError for unreadable cells, and for edits that contradict each other.
    """
    warnings = [
        message("{file} is not one of the plan's files, and was not read.", file=file.name)
        for file in files.unread
    ]
    if files.workbook is None:
        assert files.folder
        yield EditedPlan(files.folder, warnings=tuple(warnings))
        return
    tables = csv_views(files.folder, hospital) if files.folder else []
    sheets, unread = workbook_views(files.workbook, hospital)
    original = csv_views(files.original, hospital) if files.original else []
    merged = MergedPlan(tables + sheets, original, files.original_is_certain)
    warnings += (
        cell.as_message() for cell in unread if (cell.file, cell.rows[0]) not in merged.moved_rows
    )
    edits = tuple(edit for _, edit in merged.edits)
    if files.folder and all(view in tables for view, _ in merged.edits):
        yield EditedPlan(files.folder, edits, tuple(warnings))
        return
    with TemporaryDirectory(prefix="minga-") as folder:
        rows, places = _merged_rows(merged)
        write_rows(Path(folder), rows)
        yield EditedPlan(Path(folder), edits, tuple(warnings), places)


def _merged_rows(merged: MergedPlan) -> tuple[PlanRows, Places]:
    rows, places = PlanRows([], []), Places()
    for box, stated in merged.owners.items():
        for owner in stated.fact:
            number = FIRST_ROW + len(rows.owners)
            rows.owners.append(OwnerRow(number, box, owner))
            places[PREASSIGNMENT, number] = stated.view.at(stated.row)
    for ((doctor, day), activity), claim in merged.days.items():
        for shift in claim.fact:
            number = FIRST_ROW + len(rows.agenda)
            when = day, shift.start, shift.end
            row = AgendaRow(number, doctor, *when, activity, shift.box, shift.recurrence)
            rows.agenda.append(row)
            places[AGENDA, number] = claim.view.at(claim.view.number_of(row))
    return rows, places
