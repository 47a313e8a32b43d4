"""Weeks, dates, absences and closures, as the tables give them."""

from datetime import date, datetime

import openpyxl
import pytest

from minga.domain import EVERY_WEEK, Absence, Closure, Recurrence
from minga.errors import InputError
from minga.ingest import read_hospital
from minga.ingest.columns import WEEKS
from minga.params import Params

SHIFT = "doctor,specialty,day,start,end"
ANA = "Ana,Eyes,Mon,08:00,12:00"
MARCH_1, MARCH_4, APRIL_3 = date(2027, 3, 1), date(2027, 3, 4), date(2027, 4, 3)


@pytest.fixture
def read(tmp_path):
    def reading(settings=None, **tables):
        given = {"availability": f"{SHIFT}\n{ANA}", "boxes": "box,corridor\nA1,A\nA2,A\nB1,B"}
        for name, text in (given | tables).items():
            (tmp_path / f"{name}.csv").write_text(text + "\n", encoding="utf-8")
        return read_hospital(tmp_path, Params.model_validate(settings or {}))

    return reading


def rows_of(ingested):
    days = (day for doctor in ingested.hospital.doctors for day in doctor.workdays)
    return [(day.day, day.blocks[0], day.blocks[-1] + 1, day.recurrence) for day in days]


def said(ingested):
    return " ".join(map(str, ingested.warnings))


@pytest.mark.parametrize(
    ("weeks", "spellings"),
    [
        ("every", "Every; every week; weekly; todas las semanas; semanal; cada 1 semana"),
        ("odd", "ODD; odd weeks; impares; Semanas impares"),
        ("even", "semanas pares; par"),
        (
            "every 2 weeks",
            "quincenal; fortnightly; semana por medio; cada 15 días; every other week",
        ),
        ("every 3 weeks", "every 3 weeks; cada tres semanas"),
        ("1st|3rd", "1st|3rd; 1° y 3°; 1º y 3ª; 3,1; 1er y 3er martes del mes; first & third"),
        ("2nd|last", "2do y último; segunda y última semana de cada mes"),
        ("last", "último; Last"),
        ("2nd", "2°; 2nd"),
    ],
)
def test_weeks_are_read_in_english_and_spanish(weeks, spellings):
    assert {WEEKS.parse(text) for text in spellings.split("; ")} == {weeks}


@pytest.mark.parametrize(
    "text", ["2", "1-3", "1 a 3", "mensual", "6th", "every 0 weeks", "every 2nd week", "odd|1st"]
)
def test_unclear_weeks_are_refused(text):
    with pytest.raises(ValueError, match="write every, odd, even"):
        WEEKS.parse(text)


def test_spanish_headings_give_weeks_and_dates(read):
    ingested = read(
        availability="Médico;Especialidad;Día;Inicio;Fin;Frecuencia;Fecha inicio;Fecha término\n"
        "Ana;Ojos;lunes;8:00;12:00;quincenal;01/03/2027;30/06/2027\nAna;Ojos;martes;8:00;9:00;;;"
    )
    fortnightly = Recurrence("every 2 weeks", MARCH_1, date(2027, 6, 30))
    assert rows_of(ingested) == [(0, 16, 24, fortnightly), (1, 16, 18, EVERY_WEEK)]
    assert (ingested.hospital.year, ingested.warnings) == (2027, ())


@pytest.mark.parametrize(
    ("cells", "order", "first"),
    [
        ("04/03/2027,25/04/2027", None, MARCH_4),
        ("04/03/2027,04/25/2027", None, APRIL_3),
        ("04/03/2027,", "day_first", MARCH_4),
        ("4-3-27,", "month_first", APRIL_3),
        ("4 de marzo de 2027,", None, MARCH_4),
        ("2027-03-04 00:00:00,", "month_first", MARCH_4),
        ("46450,", None, MARCH_4),
    ],
)
def test_the_table_or_the_setting_settles_a_date(read, cells, order, first):
    ingested = read({"date_order": order}, absences=f"doctor,first_date,last_date\nAna,{cells}")
    assert ingested.hospital.interruptions.absences[0].first_date == first


def test_excel_cells_are_dates(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Médico", "Desde", "Hasta"])
    book.active.append(["ana", MARCH_4, datetime(2027, 4, 3)])
    book.save(tmp_path / "ausencias.xlsx")
    assert read().hospital.interruptions.absences == (Absence("Ana", MARCH_4, APRIL_3),)


@pytest.mark.parametrize(
    ("table", "text", "column", "advice"),
    [
        ("absences", "doctor,first_date\nAna,04/03/2027", "first_date", "2027-03-04 or 2027-04-03"),
        ("absences", "doctor,first_date\nAna,2027-02-29", "first_date", "a date that exists"),
        ("absences", "doctor,first_date\nAnna,2027-02-01", "doctor", "Did you mean Ana"),
        ("absences", "doctor,from,to\nAna,2027-02-02,2027-02-01", "to", "comes before"),
        ("absences", "doctor,days\nAna,3", "first_date", "{absences: {read: false}}"),
        ("closures", "box,first_date\nZ9,2027-02-01", "box", "no such box"),
        ("closures", "box,first_date,end\n,2027-02-01,9:00", "box", "the box or the corridor"),
        ("closures", "box,corridor,date\nA1,B,2027-02-01", "corridor", "not in this corridor"),
        ("availability", f"{SHIFT},weeks\n{ANA},quincenal", "weeks", "needs a first_date"),
        ("availability", f"{SHIFT},weeks\n{ANA},44", "weeks", "{ignore: [weeks]}"),
        ("availability", f"{SHIFT},date\n{ANA},2027-03-04", "date", "is a Thursday"),
        ("availability", f"{SHIFT},last_date\n{ANA},2026-03-04", None, "no row has a date in 2027"),
        ("availability", f"{SHIFT},weeks,first_date\n{ANA},quincenal,x", "first_date", "a date"),
    ],
)
def test_a_fault_is_named_once(read, table, text, column, advice):
    with pytest.raises(InputError) as caught:
        read(**{table: text})
    (problem,) = caught.value.problems
    assert (problem.file, problem.column) == (f"{table}.csv", column)
    assert advice in problem.message


def test_a_table_that_means_something_else_can_be_set_aside(read):
    ingested = read({"tables": {"absences": {"read": False}}}, absences="doctor,days\nAna,3")
    assert ingested.hospital.interruptions.absences == ()


@pytest.mark.parametrize(
    "table",
    [
        f"{SHIFT},date\n{ANA},\nAna,Eyes,,09:00,10:00,2027-03-04",
        f"{SHIFT}\n{ANA}\nAna,Eyes,2027-03-04,09:00,10:00",
    ],
)
def test_a_date_in_place_of_a_day_is_one_session(read, table):
    expected = [(0, 16, 24, EVERY_WEEK), (3, 18, 20, Recurrence.on(MARCH_4))]
    assert rows_of(read(availability=table)) == expected


def test_only_the_dates_of_one_week_are_the_repeating_week(read):
    roster = "doctor,specialty,date,start,end\nAna,Eyes,2027-03-01,8:00,9:00\nAna,Eyes,{},8:00,9:00"
    week = read(availability=roster.format("2027-03-04"))
    assert rows_of(week) == [(0, 16, 18, EVERY_WEEK), (3, 16, 18, EVERY_WEEK)]
    assert "the dates of one week" in said(week)
    longer = read(availability=roster.format("2027-03-08"))
    assert [row[3].first_date for row in rows_of(longer)] == [MARCH_1, date(2027, 3, 8)]
    assert longer.warnings == ()


def test_rows_merge_only_where_their_dates_meet(read):
    apart = read(availability=f"{SHIFT},weeks\n{ANA},odd\n{ANA},even")
    assert ([row[3].weeks for row in rows_of(apart)], apart.warnings) == (["even", "odd"], ())
    meeting = read(availability=f"{SHIFT},weeks\n{ANA},\nAna,Eyes,Mon,11:00,13:00,odd")
    assert rows_of(meeting) == [(0, 16, 24, EVERY_WEEK), (0, 24, 26, Recurrence("odd"))]
    assert "rows 2, 3: overlapping" in said(meeting)


def test_dates_outside_the_year_are_left_out_with_a_warning(read):
    ingested = read(
        availability=f"{SHIFT},last_date\n{ANA},\nBo,Eyes,Mon,08:00,12:00,2026-12-31",
        absences="doctor,first_date,last_date\nAna,2026-12-20,2027-03-01\nAna,2028-01-03,",
    )
    assert [doctor.name for doctor in ingested.hospital.doctors] == ["Ana"]
    assert ingested.hospital.year is None
    assert ingested.hospital.interruptions.absences == (Absence("Ana", date(2027, 1, 1), MARCH_1),)
    places = [(warning.file, warning.rows) for warning in ingested.warnings]
    assert places == [("absences.csv", (2,)), ("absences.csv", (3,)), ("availability.csv", (3,))]


def test_a_corridor_closes_each_of_its_boxes_for_whole_blocks(read):
    ingested = read(closures="corridor,first_date,start,end\nA,2027-03-01,08:10,09:00")
    expected = tuple(Closure(box, MARCH_1, MARCH_1, (16, 17)) for box in ("A1", "A2"))
    assert ingested.hospital.interruptions.closures == expected
    assert "widened" in said(ingested)


def test_procedures_need_a_row_that_occurs_every_week(read):
    with pytest.raises(InputError, match="only in rows that occur every week"):
        read(
            availability=f"{SHIFT},weeks\n{ANA},odd",
            doctors="doctor,specialty,procedure_blocks\nAna,Eyes,2",
        )


@pytest.mark.parametrize(
    ("headings", "cells", "last"),
    [
        ("Horario,Desde", "8:00-12:00,2027-03-01", None),
        ("Horario,Desde,Hasta", "8:00-12:00,2027-03-01,", None),
        ("Horario,Desde,Hasta", "8:00-12:00,01/03/2027,25/04/2027", date(2027, 4, 25)),
        ("start,end,from,to", "8:00,12:00,2027-03-01,2027-04-25", date(2027, 4, 25)),
    ],
)
def test_from_and_to_over_dates_are_a_rows_first_and_last_date(read, headings, cells, last):
    ingested = read(availability=f"doctor,specialty,day,{headings}\nAna,Eyes,Mon,{cells}")
    ((_, start, end, recurrence),) = rows_of(ingested)
    assert (start, end, recurrence.first_date) == (16, 24, MARCH_1)
    assert (recurrence.last_date is None) == (last is None)
    assert last is None or date(2027, 4, 19) <= recurrence.last_date <= last
