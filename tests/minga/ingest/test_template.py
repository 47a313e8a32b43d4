import openpyxl
import pytest

import minga
from minga.errors import InputError
from minga.ingest import COLUMNS
from minga.ingest.template import write_template


@pytest.fixture
def template(tmp_path):
    write_template(tmp_path / "hospital.xlsx")
    return tmp_path / "hospital.xlsx"


def fill(template, tables):
    book = openpyxl.load_workbook(template)
    for table, rows in tables.items():
        for row in rows:
            book[table].append(row)
    book.save(template)


def test_filled_in_with_its_example_it_plans(template):
    book = openpyxl.load_workbook(template)
    fill(template, {table: list(book[f"Example {table}"].values)[1:] for table in COLUMNS})
    plan = minga.plan(template.parent)
    assert plan.warnings == ()
    assert [doctor.name for doctor in plan.hospital.doctors] == ["001", "002", "003", "004"]
    # One shift of four hours is worked on 24 of the year's 52 Tuesdays.
    hours = {"consultation": 17.5 + 4 * 24 / 52, "procedure": 1}
    assert plan.summary["hours"] == pytest.approx(hours)


def test_two_sheets_are_enough_and_the_example_stays_out(template):
    shift = ("Ana", "Mon", "08:00", "09:00", "Urology")
    fill(template, {"availability": [shift], "boxes": [("007", "A")]})
    plan = minga.plan(template.parent)
    assert plan.warnings == ()
    assert [(seat.doctor, seat.box) for seat in plan.draft.agenda] == [("Ana", "007")]


def test_left_empty_it_is_refused(template):
    with pytest.raises(InputError, match="availability"):
        minga.read_hospital(template.parent)


def test_columns_have_hints_lists_and_formats(template):
    book = openpyxl.load_workbook(template)
    offered = {}
    for table, columns in COLUMNS.items():
        sheet = book[table]
        guides = sheet.data_validations.dataValidation
        for cell, guide, (name, column) in zip(sheet[1], guides, columns.items(), strict=True):
            assert (cell.value, cell.font.b, bool(guide.prompt)) == (name, column.required, True)
            if guide.type == "list":
                source, cells = guide.formula1.split("!")
                first = book[source][cells.replace("20000", "3")][:2]
                offered[table, name] = (source, *(cell.value for (cell,) in first))
    assert offered["pins", "day"] == ("Lists", "Mon", "Tue")
    assert offered["availability", "end"] == ("Lists", "00:00", "00:15")
    assert offered["specialties", "exclusive"] == ("Lists", "yes", "no")
    assert offered["doctors", "role"] == ("Lists", "physician", "resident")
    assert offered["relations", "kind"] == ("Lists", "together", "apart")
    assert [offered["pins", name][0] for name in ("doctor", "box")] == ["doctors", "boxes"]
    assert offered["doctors", "specialty"][0] == "specialties"
    assert book["doctors"].column_dimensions["A"].number_format == "@"
