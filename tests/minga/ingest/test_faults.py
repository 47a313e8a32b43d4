"""Each slip gives one error, at its own cell."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pandera.config import config_context

from minga.errors import InputError

TOPS = {
    "availability": "doctor,day,start,end,procedures\nLuis,Tue,9:00,10:00\n",
    "doctors": "doctor,specialty,role,contract_hours,procedure_blocks,affinity\nLuis,Urología\n",
    "boxes": "box,corridor,floor,equipped_for,only_for,owners,max_owners\nA1,A,1\n",
    "specialties": "specialty,min_boxes,max_boxes,exclusive,weight\nUrología\n",
    "relations": "kind,first,second\naffine,Urología,Cardiología\n",
    "pins": "doctor,box,day\nLuis,A1\n",
}


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "advice"),
    [
        ("availability", "Ana,Moon,8:00,9:00", "day", "Moon", "one of Mon, Tue"),
        ("availability", "Ana,Mon,8.5,9:00", "start", "8.5", "HH:MM"),
        ("availability", "Ana,Mon,8:00,25:00", "end", "25:00", "to 24:00"),
        ("availability", "Ana,Mon,9:00,8:00", "end", "8:00", "after the start"),
        ("availability", "Ana,Mon,0:00,0:00", "end", "0:00", "after the start"),
        ("availability", "Ana,Mon,8:00,", "end", None, "empty"),
        ("availability", ",Mon,8:00,9:00", "doctor", None, "empty"),
        ("availability", "Ana,Mon,8:00,9:00,maybe", "procedures", "maybe", "yes or no"),
        ("availability", "Anna,Mon,8:00,9:00", "doctor", "Anna", "Did you mean Ana?"),
        ("doctors", "Ana,Cardiología,nurse", "role", "nurse", "physician, resident"),
        ("doctors", "Ana,Cardiología,,169", "contract_hours", "169", "0 to 168"),
        ("doctors", "Ana,Cardiología,,nan", "contract_hours", "nan", "a number"),
        ("doctors", "Ana,Cardiología,,,2.7", "procedure_blocks", "2.7", "whole number"),
        ("doctors", "Ana,Cardiología,,,1e999", "procedure_blocks", "1e999", "whole number"),
        ("doctors", "Ana,Cardiología,,,5", "procedure_blocks", "5", "only 4 blocks"),
        ("doctors", "Ana,Cardiología,,,,Urolgía", "affinity", "Urolgía", "mean Urología?"),
        ("boxes", "A2,", "corridor", None, "empty"),
        ("boxes", "A2,A,1,Urolgía", "equipped_for", "Urolgía", "mean Urología?"),
        ("boxes", "A2,A,1,Urología,Cardiología", "equipped_for", "Urología", "only_for"),
        ("boxes", "A2,A,1,,Cardiología,Urología", "owners", "Urología", "only_for"),
        ("boxes", "A2,A,1,Urología,,Cardiología", "max_owners", None, "raise max_owners"),
        ("boxes", "A2,A,1,,,Urología|Cardiología,1", "max_owners", "1", "raise max_owners"),
        ("boxes", "A2,A,1,,,,0", "max_owners", "0", "1 to 100"),
        ("specialties", "Cardiología,-1", "min_boxes", "-1", "whole number"),
        ("specialties", "Cardiología,3,2", "max_boxes", "2", "below min_boxes"),
        ("specialties", "Cardiología,,0", "max_boxes", "0", "quotas.min_boxes"),
        ("specialties", "Cardiología,,,,0", "weight", "0", "0.001 to 1000"),
        ("specialties", "Cardiología,,,,1e999", "weight", "1e999", "0.001 to 1000"),
        ("specialties", "Cardiología,,,,1,5", None, "5", "more cells than headings"),
        ("specialties", "Total,2", "specialty", "Total", "row of totals"),
        ("specialties", "```", "specialty", "```", "not a name"),
        ("relations", "near,Urología,Cardiología", "kind", "near", "together, apart"),
        ("relations", "apart,Urología,UROLOGIA", "second", "UROLOGIA", "itself"),
        ("relations", "apart,Urología,Piel", "second", "Piel", "no such specialty"),
        ("pins", "Eva,A1", "doctor", "Eva", "no such doctor"),
        ("pins", "Ana,A11", "box", "A11", "Did you mean A1?"),
    ],
)
def test_a_wrong_cell(refused, table, row, column, value, advice):
    (problem,) = refused(**{table: TOPS[table] + "\n" + row})
    assert (problem.file, problem.rows) == (f"{table}.csv", (4,))
    assert (problem.column, problem.value) == (column, value)
    assert advice in problem.message


@pytest.mark.parametrize(
    ("table", "row", "advice"),
    [
        ("boxes", "a1,A,1", "listed twice"),
        ("boxes", "A2,A,2", "floors 1 and 2"),
        ("specialties", "Urología", "listed twice"),
        ("doctors", "Luis,Urología\nAna,Cardiología", "listed twice"),
        ("pins", "Luis,A2,Tue", "different boxes on Tuesday"),
    ],
)
def test_rows_that_contradict_each_other(refused, table, row, advice):
    (problem,) = refused(**{table: TOPS[table] + row})
    assert problem.rows == (2, 3)
    assert advice in problem.message


@pytest.mark.parametrize(
    ("tables", "text"),
    [
        ({"boxes": None}, "boxes.csv: is missing"),
        ({"boxes": "box,corridor\n"}, "boxes.csv: has no rows"),
        ({"doctors": ""}, "doctors.csv: is empty"),
        ({"boxes": "A1,A\n"}, "boxes.csv: has no headings"),
        ({"boxes": "box,area\nA1,A\n"}, "row 1, column corridor: this column is missing"),
        ({"boxes": "box,corridor,box\nA1,A,A2\n"}, "columns 1 and 3"),
        ({"doctors": None}, "availability.csv, column specialty: no doctor has a specialty"),
        ({"availability": "Doctor,Día,Horario\nAna,Lun,8 a\n"}, "column Horario, value '8 a'"),
    ],
)
def test_a_wrong_table(refused, tables, text):
    (problem,) = refused(**tables)
    assert text in str(problem)


def test_tables_are_checked_even_where_pandera_is_switched_off(refused):
    with config_context(validation_enabled=False):
        assert refused(boxes="box,corridor\nA1,")[0].column == "corridor"


def test_a_missing_folder(refused, tmp_path):
    assert "cannot be read as a folder" in refused(tmp_path / "raw")[0].message


def test_all_faults_come_at_once(refused):
    problems = refused(
        availability=TOPS["availability"] + "Ana,Mon,x,9:00\nAna,Mon,30:00,9:00\nAna,,8:00,9:00",
        doctors="doctor,specialty,procedure_blocks\nAna,Piel,9\nLuis,Piel,3",
        boxes="box\nA1",
        relations="kind,first,second\nnear,Piel,Ojos",
    )
    assert [(p.file, p.rows, p.column) for p in problems] == [
        ("availability.csv", (3,), "start"),
        ("availability.csv", (4,), "end"),
        ("availability.csv", (4,), "start"),
        ("availability.csv", (5,), "day"),
        ("boxes.csv", (1,), "corridor"),
        ("doctors.csv", (3,), "procedure_blocks"),
        ("relations.csv", (2,), "kind"),
        ("relations.csv", (2,), "second"),
    ]


CELLS = st.text(max_size=6) | st.sampled_from(
    ["", "Ana", "A1", "Urología", "Urología|x", "Mon", "8", "24:00", "0", "1e999", "no", "apart"]
)


@pytest.mark.slow
@settings(
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(table=st.sampled_from(list(TOPS)), cells=st.lists(CELLS, min_size=2, max_size=7))
def test_any_row_gives_a_hospital_or_an_error_that_names_a_file(read, table, cells):
    try:
        hospital = read(**{table: TOPS[table] + ",".join(cells)}).hospital
    except InputError as error:
        assert error.problems and all(problem.file.endswith(".csv") for problem in error.problems)
    else:
        assert {d.specialty for d in hospital.doctors} <= {s.name for s in hospital.specialties}
