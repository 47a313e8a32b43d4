import random

import pytest

from minga.domain import Box, Doctor, Hospital, Pin, Relation, Specialty, Week, Workday
from tests.build import SAMPLE

SAN_ISIDRO = SAMPLE.parents[2] / "shared" / "outside" / "san-isidro"
TOP = "doctor,day,start,end,specialty,procedures\n"

ENGLISH = {
    "availability": TOP + "Luis,Tue,9:00,10:00,,\nAna,Wed,8:00,9:00,,no\nAna,Mon,8:00,9:00,,",
    "doctors": "doctor,specialty,role,contract_hours,procedure_blocks,affinity\n"
    "Luis,Urología,,,,\nAna,Cardiología,resident,22.5,2,Urología|Piel",
    "boxes": "box,corridor,floor,equipped_for,only_for,owners,max_owners\n"
    "02,A,1,Piel,Urología|Piel,Urología|Piel,2\n01,A,1,,,,",
    "specialties": "specialty,min_boxes,max_boxes,needs_equipment,exclusive,stays_in_corridor,"
    "weight\nPiel,0,3,yes,no,yes,1.5",
    "relations": "kind,first,second\nprefers,Urología,Piel\napart,Urología,Cardiología\n"
    "apart,Cardiología,Urología",
    "pins": "doctor,box,day\nLuis,02,Tue\nAna,01,",
}
SPANISH = {
    "availability": None,
    "Disponibilidad": "Horario 2025\n\nPROFESIONAL;Día;Horario;Procedimientos\n"
    "ana;LUNES;8.00 a 9.00;Sí\n;;;\nANA;miercoles;8:00-9:00;No\n Luis ;Mar.;9h a 10h;",
    "doctors": "Médico;Especialidad;Rol;Horas contrato;Bloques de procedimiento;Afinidad\n"
    "Ana;Cardiología;Residente;22,5;2,0;piel | UROLOGIA\nLuis;Urología;médico;;;",
    "relations": "Tipo\tPrimera\tSegunda\nPrefiere\tUrologia\tPiel\n"
    "separadas\tUro logía\tcardiologia",
}


def test_every_column_reaches_the_hospital(read):
    ingested = read(settings={"quotas": {"min_boxes": 2}}, **ENGLISH)
    ana = (Workday(0, (16, 17)), Workday(2, (16, 17), (16, 17)))
    assert ingested.warnings == ()
    assert ingested.hospital == Hospital(
        (
            Doctor("Ana", "Cardiología", ana, "resident", 22.5, 2, ("Piel", "Urología")),
            Doctor("Luis", "Urología", (Workday(1, (18, 19)),)),
        ),
        (
            Box("01", "A", "1"),
            Box("02", "A", "1", ("Piel",), ("Piel", "Urología"), ("Urología", "Piel"), 2),
        ),
        (
            Specialty("Cardiología", 2),
            Specialty("Piel", 0, 3, True, False, True, 1.5),
            Specialty("Urología", 2),
        ),
        (Relation("apart", "Cardiología", "Urología"), Relation("prefers", "Urología", "Piel")),
        (Pin("Ana", "01", 0), Pin("Ana", "01", 2), Pin("Luis", "02", 1)),
    )


def test_untidy_spanish_tables_give_the_same_hospital(read):
    ingested = read(**ENGLISH | SPANISH)
    assert ingested.hospital == read(**ENGLISH).hospital
    assert "Disponibilidad.csv, row 6, column PROFESIONAL, value 'ANA': read as Ana." in map(
        str, ingested.warnings
    )


def test_the_order_of_rows_does_not_matter(read):
    shuffled = {}
    for path in sorted(SAMPLE.glob("*.csv")):
        top, *rows = path.read_text("utf-8").splitlines()
        random.Random(0).shuffle(rows)
        shuffled[path.stem] = "\n".join([top, *rows])
    sample = read(SAMPLE)
    assert (len(sample.hospital.doctors), len(sample.hospital.boxes)) == (130, 80)
    assert read(**shuffled) == sample


@pytest.mark.parametrize("step", [1, -1])
def test_a_tie_between_spellings_goes_to_accents_and_mixed_case(read, step):
    rows = ["ANA,Mon,8,9,Urologia", "Ana,Tue,8,9,Urología"][::step]
    (doctor,) = read(availability=TOP + "\n".join(rows), doctors=None).hospital.doctors
    assert (doctor.name, doctor.specialty) == ("Ana", "Urología")


def test_rows_widen_and_merge_and_no_procedures_wins(read):
    rows = "Ana,Mon,8:10,9:20,Piel,yes\nAna,Mon,9:00,10:00,Piel,no\nAna,Mon,10:00,10:30,Piel"
    ingested = read(availability=TOP + rows, doctors=None)
    assert ingested.hospital.doctors[0].workdays == (Workday(0, (16, 17, 18, 19, 20), (18, 19)),)
    assert {w.message.split()[0]: w.rows for w in ingested.warnings} == {
        "times": (2,),
        "overlapping": (2, 3),
    }


def test_rows_outside_the_week_widen_it(read):
    rows = "Ana,Sat,9:00,10:00,Piel\nAna,Mon,8:00,9:00,Piel\nAna,Tue,22:00,00:00,Piel"
    week = {"days": ["Tue", "Mon"], "start": "07:50", "block_minutes": 20}
    ingested = read(settings={"week": week}, availability=TOP + rows, doctors=None)
    assert ingested.hospital.week == Week((0, 1, 5), 23, 72, 20)
    assert [warning.rows for warning in ingested.warnings] == [(2, 4)]


@pytest.mark.parametrize(
    ("rows", "doctors", "own", "liked"),
    [
        ("Ana,Mon,8,9,Ojos\nAna,Mon,8,9,Ojos\nAna,Tue,8,9:30,Piel", None, "Piel", "Ojos"),
        ("Ana,Mon,8,9,Piel\nAna,Tue,8,9,Ojos", None, "Ojos", "Piel"),
        ("Ana,Mon,8,12,Ojos", "doctor,specialty\nAna,Piel", "Piel", "Ojos"),
    ],
)
def test_a_doctor_under_several_specialties(read, rows, doctors, own, liked):
    ingested = read(availability=TOP + rows, doctors=doctors)
    (doctor,) = ingested.hospital.doctors
    assert (doctor.specialty, doctor.affinity) == (own, (liked,))
    assert any("several specialties" in warning.message for warning in ingested.warnings)


def test_doctors_and_pins_without_availability_are_left_out(read):
    ingested = read(
        availability=TOP + "Ana,Mon,8,9\nEva,Mon,8,9,Piel",
        pins="doctor,box,day\nLuis,A1\nAna,A1,Tue",
    )
    assert [doctor.name for doctor in ingested.hospital.doctors] == ["Ana", "Eva"]
    assert ingested.hospital.pins == ()
    assert [(w.file, w.rows) for w in ingested.warnings] == [
        ("doctors.csv", (3,)),
        ("pins.csv", (2, 3)),
    ]


@pytest.mark.parametrize(
    ("tables", "hint"),
    [
        ({"relatons": "kind,first,second"}, "relations"),
        ({"specialties": "specialty,exclusve\nUrología,yes"}, "exclusive"),
        ({"specialties": "specialty,exclusive\nUrolgía,yes"}, "Urología"),
    ],
)
def test_a_misspelling_that_would_drop_a_rule_is_warned_of(read, tables, hint):
    (warning,) = read(**tables).warnings
    assert warning.message.endswith(f"Did you mean {hint}?")


def test_floors_lose_an_exported_decimal_point_and_fill_their_corridor(read):
    boxes = read(boxes="box,corridor,floor\nA1,A,2.0\nA2,A,\nB1,B,02\nC1,C,PB").hospital.boxes
    assert [box.floor for box in boxes] == ["2", "2", "02", "PB"]


def test_data_above_the_headings_is_warned_of(read):
    (warning,) = read(boxes="Our boxes\nA1,A\nbox,corridor\nC1,C").warnings
    assert (warning.file, warning.rows) == ("boxes.csv", (2,))


def test_lock_files_hidden_files_and_optional_tables_without_rows_are_silent(read, folder):
    path = folder(pins="doctor,box\n")
    for name in ("~$boxes.xlsx", ".boxes.csv", ".gitignore", "Thumbs.db"):
        (path / name).write_bytes(b"\x00")
    assert read(path) == read()


@pytest.mark.skipif(not SAN_ISIDRO.exists(), reason="the real timetable is not distributed")
def test_san_isidro(read):
    ingested = read(SAN_ISIDRO)
    doctors = ingested.hospital.doctors
    assert (len(doctors), len(ingested.hospital.specialties)) == (233, 33)
    assert sum(len(day.blocks) for doctor in doctors for day in doctor.workdays) == 5192
    assert [len(w.rows) for w in ingested.warnings if "grid" in w.message] == [189]
    assert len(ingested.warnings) == 5
