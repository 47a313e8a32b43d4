"""A time is planned, or is named in an error whose advice sets it aside."""

import pytest
from ruamel.yaml import YAML

from tests.minga.ingest.sheets import write_book

TOP = "doctor;day;start;end"
ROWS = "Ana;Mon;8:00;10:00;{}\nLuis;Tue;9:00;10:00;"


def lines_of(problem):
    return YAML(typ="safe").load(problem.message.partition("\n")[2])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Extra", "14:00-17:00"),
        ("Extra", "14 a 17"),
        ("Sábado", "8:00-10:00"),
        ("Horario", "14:00-17:00"),
        ("Inicio extra", "14"),
        ("Fin 2", "17:00"),
        ("Vuelve", "2 pm"),
        ("Notas", "también los sábados de 9 a 12"),
        ("14:00-17:00", "x"),
        ("", "14:00"),
    ],
)
def test_times_in_an_unread_column(read, refused, heading, cell):
    text = f"{TOP};{heading}\n{ROWS.format(cell)}"
    (problem,) = refused(availability=text)
    assert (problem.rows, problem.value) == ((2,), cell)
    assert read(settings=lines_of(problem), availability=text) == read()


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Horario", "8 a 10"),
        ("Duración", "02:00"),
        ("Cada", "00:15"),
        ("Actualizado", "2027-01-04 10:32:00"),
        ("Edad", "6-14"),
        ("Teléfono", "2345-1230"),
        ("RUT", "12.345.678-9"),
        ("Precio", "15.00"),
        ("Espera", "24-48 h"),
    ],
)
def test_what_only_resembles_a_shift_is_not_refused(read, heading, cell):
    assert read(availability=f"{TOP};{heading}\n{ROWS.format(cell)}").hospital == read().hospital


def test_the_hours_of_a_column_set_aside_are_counted(read):
    settings = {"tables": {"availability": {"ignore": ["Guardia"]}}}
    text = f"{TOP};Guardia\n{ROWS.format('20:00-08:00')}"
    account = read(settings=settings, availability=text).account
    assert (account.hours_written, account.set_aside[0].hours, account.hours_read) == (15, 12, 3)


@pytest.mark.parametrize("above", ["Eva;Mon;8:00;9:00", "Eva;Mon;8-12", "Sábados 9:00 a 12:00"])
def test_times_above_the_headings(read, refused, above):
    text = f"{above}\n{TOP};\n{ROWS.format('')}"
    (problem,) = refused(availability=text)
    assert problem.rows == (1,)
    assert read(settings=lines_of(problem), availability=text) == read()


def test_a_title_that_mentions_opening_hours_is_named(read):
    (warning,) = read(availability=f"Abierto de 8:00 a 17:00\n{TOP};\n{ROWS.format('')}").warnings
    assert (warning.rows, warning.value) == ((1,), "Abierto de 8:00 a 17:00")


def test_times_in_an_unread_sheet_or_file(read, refused, folder):
    path = folder(availability=None, annex="Eva,Lunes,8-12")
    own = [["doctor", "day", "hours"], ["Ana", "Mon", "8-10"], ["Luis", "Tue", "9-10"]]
    write_book(path / "availability.xlsx", {"Norte": own, "Sur": [["Eva", "14:00"]], "Z": [["z"]]})
    problems = refused(path)
    assert [problem.file for problem in problems] == ["annex.csv", "availability.xlsx, sheet Sur"]
    assert read(path, lines_of(problems[0])).hospital == read().hospital


@pytest.mark.parametrize(
    ("heading", "open_", "closed"),
    [("Estado", "En uso", "Cerrado por obras"), ("Activo", "1", "0"), ("Closed", "no", "yes")],
)
def test_a_closed_room_is_named_and_the_advice_drops_it(read, heading, open_, closed):
    boxes = f"box,corridor,{heading}\nA1,A,{open_}\nA2,A,{open_}\nA3,A,{closed}"
    ingested = read(boxes=boxes)
    (warning,) = (warning for warning in ingested.warnings if warning.rows)
    assert (warning.rows, len(ingested.hospital.boxes)) == ((4,), 3)
    settings = YAML(typ="safe").load(warning.message.split("`")[1])
    assert read(settings=settings, boxes=boxes).hospital == read().hospital
