"""Writes rows of cells in each container, and lists the shifts that were read."""

import csv

import xlsxwriter
import xlwt

from minga.domain import DAYS, runs


def write(path, rows, merged=(), date_1904=False):
    """A cell may be (value, number format). Merged ranges are (top, bottom, left, right)."""
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    else:
        write_book(path, {"Hoja1": rows}, merged, date_1904)


def write_book(path, sheets, merged=(), date_1904=False):
    (_xls if path.suffix == ".xls" else _xlsx)(path, sheets, merged, date_1904)


def _cells(rows):
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell != "":
                yield r, c, *(cell if isinstance(cell, tuple) else (cell, None))


def _xls(path, sheets, merged, date_1904):
    book = xlwt.Workbook()
    book.dates_1904 = date_1904
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for edges in merged:
            sheet.merge(*edges)
        for r, c, value, style in _cells(rows):
            sheet.write(r, c, value, *([xlwt.easyxf(num_format_str=style)] if style else []))
    book.save(str(path))


def _xlsx(path, sheets, merged, date_1904):
    options = {"date_1904": date_1904, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for top, bottom, left, right in merged:
                sheet.merge_range(top, left, bottom, right, "")
            for r, c, value, style in _cells(rows):
                sheet.write(r, c, value, style and book.add_format({"num_format": style}))


def shifts_of(ingested):
    """Each unbroken run that was read, as (doctor, day, start, end)."""
    hospital = ingested.hospital
    return sorted(
        (doctor.name, DAYS[workday.day], *map(hospital.week.clock, run))
        for doctor in hospital.doctors
        for workday in doctor.workdays
        for run in runs(workday.blocks)
    )
