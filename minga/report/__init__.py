"""What people and programs read about a verified plan."""

from pathlib import Path

from minga.changes.notices import Notice, list_notices
from minga.csv_text import write_csv
from minga.report.dossier import Dossier
from minga.report.summary import summarise, summary_json
from minga.report.translation import Translator

__all__ = ["Dossier", "summarise", "write_report"]


def write_report(folder: Path, dossier: Dossier) -> None:
    """Write every report, making the folder if need be. docs/reports.md lists them."""
    # Here, so that the terminal's summary does not wait for their libraries.
    from minga.report.calendars import write_calendars
    from minga.report.doors import render_doors
    from minga.report.page import render_page
    from minga.report.workbook import write_workbook

    dossier.verdict.require_valid()
    files = {
        "summary.json": summary_json(dossier),
        "report.html": render_page(dossier),
        "doors.html": render_doors(dossier),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    write_workbook(folder / "plan.xlsx", dossier)
    write_calendars(folder / "calendars", dossier)
    if dossier.changes is None:
        (folder / "changes.csv").unlink(missing_ok=True)
    else:
        notices = list_notices(dossier.changes, Translator(dossier.params.language))
        write_csv(folder / "changes.csv", Notice._fields, notices)
