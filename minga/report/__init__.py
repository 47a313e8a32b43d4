"""What people and programs read about a verified plan."""

from pathlib import Path

from minga.analysis.changes import Notice, changes_from_baseline, list_notices
from minga.domain import PlanResult
from minga.files import write_csv
from minga.report.summary import summarise, summary_json
from minga.report.terminal import describe_summary, describe_verdict, in_columns
from minga.report.wording import count, match_share
from minga.translation import Translator

__all__ = [
    "count",
    "describe_summary",
    "describe_verdict",
    "in_columns",
    "match_share",
    "summarise",
    "write_report",
]


def write_report(folder: Path, result: PlanResult) -> None:
    """Write every report, making the folder if need be. docs/reports.md lists them."""
    # Here, so that the terminal's summary does not wait for their libraries.
    from minga.report.calendars import write_calendars
    from minga.report.doors import render_doors
    from minga.report.page import render_page
    from minga.report.workbook import write_workbook

    result.verdict.require_valid()
    files = {
        "summary.json": summary_json(result),
        "report.html": render_page(result),
        "doors.html": render_doors(result),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    write_workbook(folder / "plan.xlsx", result)
    write_calendars(folder / "calendars", result)
    if (changes := changes_from_baseline(result)) is None:
        (folder / "changes.csv").unlink(missing_ok=True)
    else:
        notices = list_notices(changes, Translator(result.params.language))
        write_csv(folder / "changes.csv", Notice._fields, notices)
