"""plan.xlsx: the summary, a grid for each day, and the shifts by doctor and by box."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

import xlsxwriter

from minga.report.data import ReportData
from minga.report.shifts import days_in_use
from minga.report.workbook.sheet import SheetWriter
from minga.report.workbook.shift_sheets import ShiftSheets
from minga.report.workbook.summary_sheet import summary_sheet


def write_workbook(path: Path, data: ReportData) -> None:
    """Write plan.xlsx. Its date is fixed, so that the same plan gives the same bytes."""
    result, shift_sheets = data.result, ShiftSheets(data)
    sheets = [
        summary_sheet(data),
        *([shift_sheets.unseated()] if data.unseated_hours or data.stranded else []),
        *map(shift_sheets.grid, days_in_use(result)),
        shift_sheets.by_doctor(),
        shift_sheets.by_box(),
    ]
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": data.title, "created": datetime(2000, 1, 1, tzinfo=UTC)})
        writer = SheetWriter(book, data.title)
        for sheet in sheets:
            writer.add(sheet)
    path.write_bytes(content.getvalue())
