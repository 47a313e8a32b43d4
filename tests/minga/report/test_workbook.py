from datetime import datetime

import openpyxl
import pytest

from minga.domain import Seat
from minga.report.data import ReportData
from minga.report.workbook import write_workbook
from tests.build import MON, TUE
from tests.minga.report.files import planned, repairing

SEATS = [Seat("Ana", MON, "A1", (16, 18), (17,)), Seat("Bo", TUE, "A2", (17, 18))]


@pytest.fixture
def read(tmp_path):
    def read(result):
        write_workbook(tmp_path / "plan.xlsx", ReportData(result))
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return read


def rows(sheet):
    return list(sheet.values)[1:]


def test_sheets_show_the_plan(read):
    book = read(planned(SEATS))
    assert book.sheetnames[:2] + book.sheetnames[-3:] == [
        *("Summary", "Monday", "Friday", "By doctor", "By box")
    ]
    assert [row[:8] for row in book["Monday"].values] == [
        ("Box", "Corridor", "Floor", "Owner", "08:00", "08:30", "09:00", "09:30"),
        ("A1", "A", "1", "Cardio", "Ana", None, "Ana", None),
        ("A2", "A", "1", "Derma + Cardio", None, None, None, None),
    ]
    assert rows(book["By doctor"])[1][:8] == (
        *("Ana", "Cardio", "Monday", "08:30", "09:00", 0.5, "Procedure", None),
    )
    assert rows(book["By box"])[2][3:] == (
        *("Derma + Cardio", "Tuesday", "08:30", "09:30", 1, "Bo", "Cardio"),
    )
    for sheet in book:
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("B2", "$1:$1")
        assert sheet.auto_filter.ref == sheet.dimensions
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_figures_are_the_verifiers(read):
    result = planned(SEATS, {"A1": ("Cardio",), "A2": ("Derma",)})
    book, verdict = read(result), result.verdict
    figures = dict(rows(book["Summary"]))
    assert figures["Total value"] == verdict.value.total == 1200 + 2 * 80 + 2 * 40
    assert figures["Value of the agenda"] == verdict.value.agenda
    assert figures["Gap in the total, with these box counts"] == 0.2
    hours = [figure for label, figure in figures.items() if label.startswith("Hours")]
    assert hours == list(verdict.match_hours.values()) == [1, 1, 0, 0]
    assert sum(row[7] for row in rows(book["By box"])) == sum(hours)
    assert (book["Monday"]["E2"].font.i, book["Tuesday"]["F3"].font.i) == (False, True)


@pytest.mark.parametrize(
    "name", ["=1+1", "{=1+1}", "http://localhost/a", "007", "1e3", "王伟", "<r>a & b</r>"]
)
def test_names_stay_text(read, name):
    book = read(planned([Seat(name, MON, name, (16,))], {name: ("Cardio",)}))
    monday = book["Monday"]
    for cell in (monday["A2"], monday["E2"], book["By doctor"]["A2"], book["By box"]["A2"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)


def test_a_partial_repair_in_spanish(read):
    partial = planned([*SEATS, Seat("Cy", MON, None, (), (), (16, 17))], language="es")
    book = read(repairing(planned(SEATS), partial, "R&D"))
    assert rows(book["Resumen"])[:2] == [
        ("Este plan", "Plan PARCIAL 2027, ajuste de R&D"),
        ("Horas de consulta sin box", 1),
    ]
    assert rows(book["Sin box"]) == [("Cy", "Cardio", "Lunes", "08:00", "09:00", 1)]
    assert rows(book["Lunes"])[-1][:7] == ("Sin box", None, None, None, "Cy", "Cy", None)
    for sheet in book:
        assert sheet.oddHeader.right.text == "Plan PARCIAL 2027, ajuste de R&&D"


def test_the_bytes_repeat(read, tmp_path):
    assert read(planned(SEATS)).properties.created == datetime(2000, 1, 1)
    write_workbook(tmp_path / "again.xlsx", ReportData(planned(SEATS[::-1])))
    assert (tmp_path / "again.xlsx").read_bytes() == (tmp_path / "plan.xlsx").read_bytes()
