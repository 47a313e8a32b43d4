from dataclasses import replace

import pytest
from ruamel.yaml import YAML

from minga.ingest import COLUMNS
from minga.params import TablesParams

BOXES = "box,corridor,Dueños\nA1,A,Dr. Soto\nA2,A,"


def ignoring(table, *headings):
    return {"tables": {table: {"ignore": list(headings)}}}


@pytest.mark.parametrize("name", ["owners", "Dueños", "DUENOS"])
def test_a_column_is_set_aside_by_its_heading_or_by_mingas_name(read, name):
    assert read(settings=ignoring("boxes", name), boxes=BOXES) == read()


def test_a_heading_as_written_leaves_its_synonym_in_use(read):
    boxes = "box,corridor,Dueños,propietarios\nA1,A,Dr. Soto,Urología"
    ingested = read(settings=ignoring("boxes", "dueños"), boxes=boxes)
    assert (ingested.hospital.boxes[0].owners, ingested.warnings) == (("Urología",), ())


def test_an_extra_column_that_is_set_aside_gives_no_warning(read):
    boxes = "box,corridor,notes\nA1,A,new\nA2,A,"
    assert "notes" in read(boxes=boxes).warnings[0].message
    assert read(settings=ignoring("boxes", "notes"), boxes=boxes) == read()


@pytest.mark.parametrize(
    "availability",
    [
        "doctor,Mon,Tue,Sat,Guardia\nAna,8:00-10:00,,8-9,20:00-22:00\nLuis,,9-10,,",
        "doctor,Mon 8:00,Mon 9:00,Tue 9:00,Sat 8:00,Guardia\nAna,x,x,,x,x\nLuis,,,x,,",
        "doctor,Mon,,Tue,Sat,Guardia\n,8:00,9:00,9:00,8:00,\nAna,x,x,,x,x\nLuis,,,x,,",
    ],
)
def test_columns_of_times_are_set_aside_too(read, availability):
    settings = ignoring("availability", "Sat", "Guardia")
    assert read(settings=settings, availability=availability) == read()


def test_the_setting_holds_for_its_own_table_alone(refused):
    (problem,) = refused(settings=ignoring("doctors", "owners"), boxes=BOXES)
    assert problem.column == "Dueños"


def test_a_misspelled_entry_is_named(read):
    boxes = "box,corridor,piso\nA1,A,1"
    (warning,) = read(settings=ignoring("boxes", "pisso"), boxes=boxes).warnings
    assert warning.message.endswith("names pisso, which heads no column here. Did you mean piso?")


def test_a_required_column_cannot_be_set_aside(refused):
    (problem,) = refused(settings=ignoring("boxes", "corridor"))
    assert problem.message == "this column is required. Take it out of tables.boxes.ignore."


def test_an_error_in_a_column_that_was_once_ignored_gives_the_cure(read, refused, monkeypatch):
    assert "params.yaml" not in refused(boxes=BOXES)[0].message
    owners = replace(COLUMNS["boxes"]["owners"], once_ignored=True)
    monkeypatch.setitem(COLUMNS["boxes"], "owners", owners)
    (problem,) = refused(boxes=BOXES)
    assert (
        read(settings=YAML(typ="safe").load(problem.message.split("`")[1]), boxes=BOXES) == read()
    )


def test_every_table_has_settings():
    assert list(TablesParams.model_fields) == list(COLUMNS)
