import re
from dataclasses import fields
from pathlib import Path

import pytest

from minga.domain import Box, Doctor, Specialty
from minga.ingest.columns import COLUMNS, cells, defining_columns
from minga.ingest.columns.language import BUILT_IN

MANUAL = (Path(__file__).parents[3] / "docs/inputs.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("table", COLUMNS)
def test_the_manual_lists_each_column_and_shows_the_required_ones_in_bold(table):
    section = re.search(rf"^### {table} .*?^\| ---.*?$(.*?)^#", MANUAL, re.M | re.S)[1]
    listed = [
        name for cell in re.findall(r"^\| (.*?) \|", section, re.M) for name in cell.split(", ")
    ]
    declared = [
        f"**{name}**" if column.required else name for name, column in COLUMNS[table].items()
    ]
    assert sorted(listed) == sorted(declared)


@pytest.mark.parametrize(
    ("row", "parse"), [("Times", cells.time_of_day), ("Ranges", cells.time_range)]
)
def test_the_manuals_times_are_read(row, parse):
    accepted = re.search(rf"^\| {row} \| (.*?) \|", MANUAL, re.M)[1]
    assert len([parse(text) for text in re.findall("`(.*?)`", accepted)]) >= 5


@pytest.mark.parametrize(
    ("table", "record"), [("boxes", Box), ("doctors", Doctor), ("specialties", Specialty)]
)
def test_columns_and_fields_have_the_same_names(table, record):
    _key, *columns = (n for n, c in COLUMNS[table].items() if not (c.of_today or c.multiplies))
    assert {field.name for field in fields(record)} - {"name", "workdays"} == set(columns)


def test_no_spelling_stands_for_two_columns_and_every_reference_has_a_definition():
    for columns in COLUMNS.values():
        for name, column in columns.items():
            spellings = [name, *filter(None, column.spellings.split(","))]
            assert {BUILT_IN.headings.meaning(spelling) for spelling in spellings} == {name}
            assert not column.refers_to or defining_columns(column.refers_to)
