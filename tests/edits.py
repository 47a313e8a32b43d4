"""Editing plan.xlsx as a user would."""

from openpyxl import load_workbook


def edit_sheet(path, sheet, where, **changes):
    """Set some columns in the first row that holds every text of `where`."""
    book = load_workbook(path)
    headings, *rows = book[sheet].iter_rows()
    row = next(row for row in rows if set(where) <= {cell.value for cell in row})
    for heading, cell in zip(headings, row, strict=True):
        cell.value = changes.get(heading.value, cell.value)
    book.save(path)
