"""Finds the files that hold a plan, from the folder or the file that a user names."""

from dataclasses import dataclass
from pathlib import Path

from minga.files import WORKBOOKS
from minga.plan_io.rows import AGENDA, DIARY, PREASSIGNMENT, UNSEATED

WORKBOOK = "plan.xlsx"
_OWN_FILES = (AGENDA, PREASSIGNMENT, WORKBOOK, UNSEATED, DIARY, "changes.csv")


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
