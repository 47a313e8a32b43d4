"""Every layout, in every container, gives the hospital of the clean table."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from minga.domain import Workday
from minga.errors import InputError
from tests.minga.ingest.sheets import write

CLEAN = (
    "doctor,specialty,day,start,end\n007,Piel,Mon,08:00,09:00\n007,Piel,Mon,09:30,10:00\n"
    "007,Piel,Tue,08:30,10:00\nLuis,Ojos,Tue,08:00,08:30\n"
)
TIMES = ["08:00", "08:30", "09:00", "09:30"]
MARKS = [["007", "Piel", 1, "x", "", "X", 0, 1, 1, 1], ["Luis", "Ojos", "", "-", "", "", "x"]]
WHO = ["Nombre", "Especialidad"]
DAYS = ["Lunes", "", "", "", "MARTES", "", "", ""]
LAYOUTS = {
    "names once": [
        [*WHO, "Día", "Horario", "Día", "Notas"],
        ["007", "Piel", "lunes", "8 a 9", "Lunes"],
        ["", "", "lunes", "9h30 - 10h", "Lunes", "new"],
        ["", "Piel", "martes", "8.30-10.00", "Martes"],
        ["Luis", "Ojos", "martes", "8:00 a. m. a 8:30 a. m.", "Martes"],
    ],
    "days": [
        [*WHO, "Lunes", "Mar.", "Miércoles"],
        ["007", "Piel", "08.00 - 09.00\n09.30 - 10.00", "8:30 a 10:00", "-"],
        ["Luis", "Ojos", "-", "08.00 - 08.30", ""],
    ],
    "grid": [[*WHO, *(f"{day} {time}" for day in ("Lunes", "Tue") for time in TIMES)], *MARKS],
    "two rows": [[*WHO, *DAYS], ["", "", *TIMES * 2], *MARKS],
    "names below": [["", "", *DAYS], [*WHO, *TIMES * 2], *MARKS],
    "ranges": [[*WHO, *DAYS], ["", "", *["8-8:30", "8:30-9", "9-9:30", "9:30-10"] * 2], *MARKS],
}


@pytest.fixture
def laid_out(folder):
    def lay_out(rows, suffix=".csv", **options):
        path = folder(availability=None, doctors=None)
        write(path / f"availability{suffix}", rows, **options)
        return path

    return lay_out


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".xls"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_under_a_title_and_beside_a_blank_column(read, laid_out, layout, suffix):
    rows = [["Horario del lunes al viernes"], [], *(["", *row] for row in LAYOUTS[layout])]
    ingested = read(laid_out(rows, suffix))
    assert ingested.hospital == read(availability=CLEAN, doctors=None).hospital
    assert len(ingested.warnings) == 2 * (layout == "names once")


@pytest.mark.parametrize("minutes", [15, 20, 60])
@pytest.mark.parametrize("layout", ["days", "grid"])
def test_the_step_of_a_grid_is_not_the_block_length(read, laid_out, layout, minutes):
    week = {"week": {"block_minutes": minutes}}
    clean = read(settings=week, availability=CLEAN, doctors=None)
    assert read(laid_out(LAYOUTS[layout]), week).hospital == clean.hospital


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_merged_cells_and_time_cells(read, laid_out, suffix, date_1904):
    times = [(half_hours / 48, "hh:mm") for half_hours in range(16, 20)]
    ana = [(7, "000"), "Piel", "x", "", "", "x", "", "x"]
    rows = [[*WHO, *DAYS], ["", "", *times * 2], ana, MARKS[1]]
    merged = [(0, 1, 0, 0), (0, 1, 1, 1), (0, 0, 2, 5), (0, 0, 6, 9), (2, 2, 2, 3), (2, 2, 7, 9)]
    path = laid_out(rows, suffix, merged=merged, date_1904=date_1904)
    assert read(path) == read(availability=CLEAN, doctors=None)


@pytest.mark.parametrize(
    ("text", "rows", "column", "cause"),
    [
        ("Lunes\nAna,8-9\nLuis,08.00 - hasta terminar", (3,), "Lunes", "no end time"),
        ("Lunes,Martes\nAna,8-9,8.5 - 12", (2,), "Martes", "8.5 could be"),
        ("Lunes,Martes\nAna,8-9,8-9; 12-10", (2,), "Martes", "after the start"),
        ("Lunes,Martes\nAna,8-9,x", (2,), "Martes", "range of times"),
        ("Lunes,Martse\nAna,8-9,8:00-9:00", (2,), "Martse", "Did you mean martes?"),
        ("Lunes,Lunes extra\nAna,8-9,14-16", (2,), "Lunes extra", "Did you mean lunes?"),
        ("Lunes\nAna,-", (), None, "has no times"),
        ("Lunes\nAna,8-9\n\n,10-11", (4,), "doctor", "empty"),
        ("Lunes\nAna,8-9\nTotal Piel,1", (3,), "doctor", "row of totals"),
        ("Lunes\n,(hh:mm)\nAna,8-9", (2,), "Lunes", "row of units"),
        ("Lun 8:00,Lun 8:30\nAna,1,2", (2,), "Lun 8:30", "1 or x"),
        ("Lun 8:00,Lun 8.5\nAna,1,1", (1,), "Lun 8.5", "8.5 could be"),
        ("Lun 8:00,Lnues 8:30\nAna,1,1", (1,), "Lnues 8:30", "Did you mean lunes?"),
        ("Lun 8:00,Mar 8:00\nAna,1,1", (1,), "Lun 8:00", "no even step"),
        ("Lun 8:00,Lun 8:30,Lun 9:15\nAna,1", (1,), "Lun 8:30", "no even step"),
        ("Lun 8:00,Lun 8:30,Mar 8:00,Mar 9:00\nAna,1", (1,), "Mar 8:00", "no even step"),
        ("Lun 8:00,Lun 8:30,Lun 8:30\nAna,1,1,0", (2,), "Lun 8:30", "disagree"),
        ("Lun 8:00,Lun 8:30,Martes\nAna,1", (1,), "Martes", "a time too"),
        ("Lun 4,Lun 5\nAna,1", (1,), "Lun 4", "block's number"),
        ("Lunes,,\n,8:00,8:30,8:00\nAna,1", (1, 2), "8:00", "which day"),
    ],
)
def test_what_is_unclear_is_refused_at_its_cell(refused, text, rows, column, cause):
    (problem,) = refused(availability=f"doctor,{text}")
    assert (problem.rows, problem.column) == (rows, column)
    assert cause in problem.message


def test_a_break_in_the_grid_is_not_worked(read):
    ingested = read(availability="doctor,Mon 8:00,Mon 8:30,Mon 10:00\nAna,x,x,x\nLuis,x")
    assert ingested.hospital.doctors[0].workdays == (Workday(0, (16, 17, 20)),)
    assert [warning.column for warning in ingested.warnings] == ["Mon 8:30"]


def test_a_nameless_row_of_another_specialty_is_not_the_doctor_s_above(refused):
    (problem,) = refused(availability=CLEAN + ",Piel,Wed,8,9", doctors=None)
    assert (problem.rows, problem.column) == ((6,), "doctor")


@pytest.mark.parametrize("minutes", [15, 20, 30, 60])
@pytest.mark.parametrize(
    "procedures",
    [
        "doctor,day,start,end\nana,Mon,8:30,9:30\nLuis,,,",
        "Médico,Lunes\nAna,8.30 - 9.30\nLuis,-",
        "doctor,specialty,Mon 8:00,Mon 8:30,Mon 9:00\nAna,Cardiología,,1,1E+00\nLuis,Urología",
    ],
)
def test_the_sheet_of_blocks_open_to_procedures(read, procedures, minutes):
    week = {"week": {"block_minutes": minutes}}
    clean = (
        "doctor,day,start,end,procedures\nAna,Mon,8,8:30,no\nAna,Mon,8:30,9:30,yes\n"
        "Ana,Mon,9:30,10,no\nLuis,Tue,9,10,no"
    )
    expected = read(settings=week, availability=clean).hospital
    assert read(settings=week, Procedimientos=procedures).hospital == expected


def test_a_doctor_who_is_not_in_the_procedures_table_keeps_every_shift_open(read):
    doctors = "doctor,specialty,procedure_blocks\nAna,Piel,1\nLuis,Piel,2"
    ingested = read(doctors=doctors, procedures="doctor,Mon\nAna,8-9")
    assert [d.workdays[0].no_procedures for d in ingested.hospital.doctors] == [(18, 19), ()]
    assert [(w.file, w.rows) for w in ingested.warnings] == [("doctors.csv", (3,))]


def test_procedures_of_unknown_doctors_and_at_other_times(read, refused):
    assert "Did you mean Ana?" in str(refused(procedures="doctor,Mon\nAnna,8-9")[0])
    (warning,) = read(procedures="doctor,Mon,Tue\nLuis,,9-10\nAna,8-9,8-9").warnings
    assert warning.rows == (3,) and "outside" in warning.message


TEXT = (
    st.text(st.characters(exclude_categories=["Cs"]), max_size=12)
    | st.text("0123456789:.,-h apm", max_size=14)
    | st.sampled_from(["", "Lunes", "Lunes 24:00", "doctor", "day", "0:00", "23:59", "Total", "x"])
)


@pytest.mark.slow
@settings(
    max_examples=100,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(
    layout=st.sampled_from(list(LAYOUTS)),
    suffix=st.sampled_from([".csv", ".csv", ".xlsx", ".xls"]),
    edits=st.lists(st.tuples(st.integers(0, 4), st.integers(0, 9), TEXT), min_size=1, max_size=3),
)
def test_any_text_in_any_cell_gives_a_hospital_or_an_error(read, laid_out, layout, suffix, edits):
    rows = [list(row) for row in LAYOUTS[layout]]
    for down, across, text in edits:
        row = rows[down % len(rows)]
        row[across % len(row)] = text
    try:
        hospital = read(laid_out(rows, suffix)).hospital
    except InputError as error:
        assert {problem.file for problem in error.problems} == {f"availability{suffix}"}
        assert all(1 <= n <= len(rows) for problem in error.problems for n in problem.rows)
    else:
        days = [day for doctor in hospital.doctors for day in doctor.workdays]
        assert days and all(0 <= day.blocks[0] <= day.blocks[-1] < 48 for day in days)
