from datetime import time, timedelta

import pytest
import xlsxwriter
from openpyxl import Workbook

from tests.build import SAMPLE
from tests.minga.ingest.sheets import write, write_book

HEADINGS = ["doctor", "day", "start", "end"]


def save(path, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def test_one_workbook_gives_the_same_hospital_as_csv_files(read, tmp_path):
    sheets = {
        path.stem: [line.split(",") for line in path.read_text("utf-8").splitlines()]
        for path in SAMPLE.glob("*.csv")
    }
    save(tmp_path / "hospital.xlsx", notes=[["Draft"]], **sheets)
    ingested = read(tmp_path)
    assert ingested.hospital == read(SAMPLE).hospital
    assert [warning.file for warning in ingested.warnings] == ["hospital.xlsx, sheet notes"]


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize("style", ["hh:mm", "[h]:mm", "h:mm AM/PM"])
def test_time_cells(read, folder, date_1904, style):
    path = folder(availability=None)
    with xlsxwriter.Workbook(path / "availability.xlsx", {"date_1904": date_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        sheet.write_row(1, 0, ["Ana", "Mon"])
        sheet.write_row(1, 2, [0.9375 - 1e-7, 1], book.add_format({"num_format": style}))
    assert read(path).hospital.doctors[0].workdays[0].blocks == (45, 46, 47)


def test_formatted_ids_and_merged_cells_read_as_they_look(read, folder):
    path = folder(boxes=None)
    book = save(path / "boxes.xlsx", Hoja1=[["box", "corridor", "floor"], [7, "A", 2.0], ["08"]])
    book["Hoja1"]["A2"].number_format = "000"
    book["Hoja1"].merge_cells("B2:B3")
    book.save(path / "boxes.xlsx")
    boxes = read(path).hospital.boxes
    assert [(b.name, b.corridor, b.floor) for b in boxes] == [("007", "A", "2"), ("08", "A", "2")]


def test_errors_keep_the_row_numbers_of_the_sheet(refused, folder):
    path = folder(availability=None)
    rows = [
        [],
        ["Timetable"],
        [None, *HEADINGS, "procedures"],
        [None, "Ana", "Mon", time(8), timedelta(hours=9), "#N/A"],
        [],
        [None, "Ana", "Tue", 8.5, time(9)],
        [None, "Ana", "Wed", time(8), time(9), "=F4"],
    ]
    save(path / "availability.xlsx", Sheet=rows)
    problems = refused(path)
    assert [(p.rows, p.column) for p in problems] == [
        ((4,), "procedures"),
        ((6,), "start"),
        ((7,), "procedures"),
    ]
    assert "no saved result" in problems[2].message


def test_a_table_spread_over_two_sheets_is_not_read_in_part(refused, folder):
    path = folder(boxes=None)
    top = ["box", "corridor"]
    save(path / "boxes.xlsx", North=[top, ["A1", "A"]], South=[top, ["B1", "B"]])
    (problem,) = refused(path)
    assert "sheet North" in str(problem) and "sheet South" in str(problem)


def test_two_files_for_one_table(refused, folder):
    path = folder()
    save(path / "Consultorios.xlsx", Sheet=[["box", "corridor"], ["A1", "A"]])
    (problem,) = refused(path)
    assert "Consultorios.xlsx" in str(problem) and "boxes.csv" in str(problem)


@pytest.mark.parametrize("name", ["boxes.xlsx", "boxes.xls", "boxes.ods", "hospital.xlsx"])
def test_a_file_that_cannot_be_opened_gives_one_error(refused, folder, name):
    path = folder(boxes=None)
    (path / name).write_bytes(b"PK\x03\x04 cut short")
    assert [problem.file for problem in refused(path)] == [name]


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_a_template_s_other_sheets_are_passed_over(read, folder, suffix):
    path = folder(boxes=None)
    sheets = {
        "Help": [["Fill in the sheets"]],
        "boxes": [["box", "corridor"], ["A1", "A"], ["A2", "A"]],
        "doctors": [["doctor", "specialty"]],
        "procedures": [HEADINGS],
        "Example boxes": [["box", "corridor"], ["Z1", "Z"]],
        "Lists": [["Mon"]],
    }
    write_book(path / f"hospital{suffix}", sheets)
    assert read(path) == read()


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_merged_name_and_midnight_in_xls(read, folder, date_1904):
    path = folder(availability=None)
    times = [(23 / 24, "hh:mm"), (1, "[h]:mm")]
    rows = [HEADINGS, ["Ana", "Mon", *times], ["", "Tue", (23.3, "0.00"), "23:59"]]
    write(path / "availability.xls", rows, merged=[(1, 2, 0, 0)], date_1904=date_1904)
    ingested = read(path)
    assert [day.blocks for day in ingested.hospital.doctors[0].workdays] == [(46, 47), (47,)]
    assert not any("grid" in warning.message for warning in ingested.warnings)
