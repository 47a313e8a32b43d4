"""plan.xlsx: the summary, a grid for each day, and the shifts by doctor and by box."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

import xlsxwriter

from minga.domain import PlanResult
from minga.report.shifts import days_in_use, plan_title
from minga.report.workbook.figures import summary_table
from minga.report.workbook.sheet import Sheets
from minga.report.workbook.timetables import Timetables


def write_workbook(path: Path, result: PlanResult) -> None:
    timetables, title = Timetables(result), plan_title(result)
    tables = [
        summary_table(result),
        *([timetables.unseated()] if result.verdict.unseated else []),
        *map(timetables.grid, days_in_use(result)),
        timetables.by_doctor(),
        timetables.by_box(),
    ]
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": title, "created": datetime(2000, 1, 1, tzinfo=UTC)})
        sheets = Sheets(book, title)
        for table in tables:
            sheets.add(table)
    path.write_bytes(content.getvalue())
