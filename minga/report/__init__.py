"""What people and programs read about a verified plan.

Each output has a folder or a file: page/, workbook/, calendars/, doors/, summary.py, terminal.py.
They draw on one `ReportData`, and `write_report` writes those that are files.
"""

from pathlib import Path

from minga.domain import PlanResult
from minga.files import write_csv
from minga.replanning.changes import Notice, closure_notices, list_notices
from minga.report.data import ReportData
from minga.report.summary import summary_json
from minga.report.terminal import describe_summary, describe_verdict, in_columns
from minga.report.wording import count_boxes, count_doctors, match_share


def write_report(folder: Path, result: PlanResult) -> None:
    """Write every report, making the folder if need be. docs/reports.md lists them."""
    # Here, so that the terminal's summary does not wait for their libraries.
    from minga.report.calendars import write_calendars
    from minga.report.doors import render_doors
    from minga.report.page import render_page
    from minga.report.workbook import write_workbook

    result.verdict.require_valid()
    data = ReportData(result)
    files = {
        "summary.json": summary_json(data.summary),
        "report.html": render_page(data),
        "doors.html": render_doors(data),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    write_workbook(folder / "plan.xlsx", data)
    write_calendars(folder / "calendars", data)
    displaced = closure_notices(result, data.translate)
    if data.changes is None and not displaced:
        (folder / "changes.csv").unlink(missing_ok=True)
    else:
        notices = list_notices(data.changes, data.translate) if data.changes is not None else []
        if result.diary and result.diary.effective:
            since = data.translate("This holds from {date}.", date=str(result.diary.effective))
            notices = [notice._replace(message=f"{notice.message} {since}") for notice in notices]
        notices += displaced
        write_csv(folder / "changes.csv", Notice._fields, notices, result.params.csv_separator)
