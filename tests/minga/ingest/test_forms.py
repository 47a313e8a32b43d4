"""The forms in which hospitals write timetables and lists of rooms. A / ends a row."""

import pytest

from tests.minga.ingest.sheets import shifts_of

SHIFTS = [
    ("Ana Paz", "Mon", "08:00", "12:00"),
    ("Ana Paz", "Mon", "14:00", "17:00"),
    ("Luis Rey", "Tue", "09:00", "11:00"),
]
A, L = "Ana Paz;Urología", "Luis Rey;Pediatría"
WHO = "Médico;Especialidad"
PLAIN = "Lun;8-12, 14-17", "Mar;9-11"
PAIRS = f"{A};Lun;8;12;14;17 / {L};Mar;9;11;;"
ACROSS = f"{A};8-12 y 14-17;Libre / {L};No atiende;9-11"
FORMS = {
    "numbered pair": f"{WHO};Day;Start1;End1;Start2;End2 / {PAIRS}",
    "repeated pair": f"{WHO};Día;Desde;Hasta;Desde;Hasta / {PAIRS}",
    "reversed pairs": f"{WHO};Día;Fin 2;Inicio 2;Fin;Inicio / {A};Lun;17;14;12;8 / {L};Mar;;;11;9",
    "exported pair": f"{WHO};Día;Entrada;Salida;Entrada.1;Salida.1 / {PAIRS}",
    "am and pm": f"{WHO};Day;AM Start;AM End;pm_start;pm_end / {A};Mon;8;12;2;5 / {L};Tue;9;11;-;-",
    "portuguese": "Profissional;Especialidade;Dia da semana;Início manhã;Fim manhã;Início tarde;"
    f"Fim tarde / {A};Segunda-feira;8h;12h;14h;17h / {L};3ª;9h;11h;Folga;",
    "halves above": f"{WHO};Día;Mañana;;Tarde; / ;;;Desde;Hasta;Desde;Hasta / {PAIRS}",
    "names below": f";;;Mañana;;Tarde; / {WHO};Día;Desde;Hasta;Desde;Hasta / {PAIRS}",
    "hours above": f"{WHO};Día;Horario; / ;;;Desde;Hasta / {A};Lun;8;12 / ;;Lun;14;17 / "
    f"{L};Mar;9;11",
    "half columns": f"{WHO};Día;Mañana;Tarde / {A};Lun;8-12;2-5 / {L};Mar;9-11;",
    "second day": f"{WHO};Día 1;Horario 1;Día 2;Horario 2 / {A};Lun;8-12;Lun;14-17 / "
    f"{L};;;Mar;9-11",
    "repeated day": f"{WHO};Día;Horario;Día;Horario / {A};Lun;8-12;Lun;14-17 / {L};;;Mar;9-11",
    "pair and range": f"{WHO};Día;Inicio;Fin;Tarde / {A};Lun;8;12;14-17 / {L};Mar;9;11;",
    "vague heading": f"{WHO};Día;Turno / {A};{PLAIN[0]} / {L};{PLAIN[1]} / {L};Jue;Libre",
    "labelled ranges": f"{WHO};Día;Horario / {A};Lun;Mañana: 8-12 Tarde: 2-5 / {L};{PLAIN[1]}",
    "days in the hours": f"{WHO};Horario / {A};Lunes de 8 a 12 y de 14 a 17 / {L};Mar: 9:00-11:00",
    "initials": f"{WHO};L;M;X;J;V / {ACROSS}",
    "dates": f"{WHO};2027-01-04;2027-01-05 / {ACROSS}",
    "days and dates": f"{WHO};Lunes 04-01-2027;Martes 05-01-2027 / {ACROSS}",
    "days of the month": f"{WHO};Lunes 31;Martes 1 / {ACROSS}",
    "dates below": f"{WHO};Lunes;Martes / ;;4/1/2027;5/1/2027 / {ACROSS}",
    "dates above": f"{WHO};2027-01-04;2027-01-05 / ;;Lunes;Martes / {ACROSS}",
    "days below": f"{WHO};Días de atención; / ;;Lunes;Martes / {ACROSS}",
    "sex is no day": f"{WHO};Mon;Tue;Sex / {A};8-12, 14-17;off;F / {L};N/A;9-11;M",
    "day and half": f"{WHO};Lunes AM;Lunes PM;Martes (mañana) / {A};8-12;2-5; / {L};;;9-11",
    "day and edge": f"{WHO};mon_start;mon_end;Inicio martes;Fin martes / {A};8;12 / {A};14;17 / "
    f"{L};;;9;11",
    "halves below": f"{WHO};Lunes;;Martes; / ;;AM;PM;AM;PM / {A};8-12;2-5;; / {L};;;9-11;",
    "three rows": f"{WHO};Lunes;;;;Martes; / ;;Mañana;;Tarde;;Mañana; / "
    f";;Desde;Hasta;Desde;Hasta;Desde;Hasta / {A};8;12;2;5 / {L};;;;;9;11",
    "unheaded ends": f"{WHO};Lunes;;Martes; / {A};8:00;12:00 / {A};14;17 / {L};;;9:00;11:00",
    "dates in the rows": f"{WHO};Día;Horario;Alta;Baja / {A};{PLAIN[0]};1/3/2020;31/12/2027 / "
    f"{L};{PLAIN[1]}",
    "unheaded": f"{WHO};Lunes;;Martes / {A};8-12;14-17; / {L};;;9-11",
    "marked days": f"{WHO};L;M;X;Desde;Hasta / {A};x;;;8;12 / {A};x;;;14;17 / {L};;x;;9;11",
    "blocks": f"Clínica Sur / Ana Paz - UROLOGÍA / Día;Horario / {PLAIN[0]} / Jue; / "
    f"Luis Rey - PEDIATRÍA / DÍA;HORARIO / {PLAIN[1]}",
    "labelled blocks": f"Médico:;Ana Paz / Servicio:;Urología / Día;Horario / {PLAIN[0]} /  / "
    f"Médico: Luis Rey, Especialidad: Pediatría / Día;Horario / {PLAIN[1]}",
    "nested titles": f"Día;Horario / Urología / Ana Paz / {PLAIN[0]} / Pediatría / Luis Rey / "
    f"{PLAIN[1]}",
    "blocks across": "Ana Paz (Urología) / Lunes;Martes / 8-12;Libre / 14-17; / "
    "Luis Rey (Pediatría) / Lunes;Martes / ;9-11",
    "sections": f"Médico;Día;Horario / Urología / Ana Paz;{PLAIN[0]} / Servicio de Pediatría / "
    f"Luis Rey;{PLAIN[1]}",
    "sections across": "Urología / Médico;Lunes;Martes / Ana Paz;8-12 14-17 / Pediatría / "
    "Médico;Lunes;Martes / Luis Rey;;9-11",
    "day sections": f"{WHO};Horario / LUNES / {A};8-12 14-17 / MARTES / {L};9-11",
    "doctor rows": f"{WHO};Día;Horario / {A} / ;;{PLAIN[0]} / {L} / ;;{PLAIN[1]}",
    "surnames": f"Last Name;First Name;Dept;Day;Time / Paz;Ana;Urología;{PLAIN[0]} / "
    f"Rey;Luis;Pediatría;{PLAIN[1]}",
    "id and name": f"ID;Nombre;Servicio;Día;Horario / 7;{A};{PLAIN[0]} / 9;{L};{PLAIN[1]}",
    "surer heading": f"{WHO};Servicio;Día;Horario / {A};CAE;{PLAIN[0]} / {L};CAE;{PLAIN[1]}",
}


def table(text):
    return text.replace(" / ", "\n")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_read_exactly(read, form):
    ingested = read(availability=table(FORMS[form]), doctors=None)
    assert shifts_of(ingested) == SHIFTS
    assert [d.specialty.capitalize() for d in ingested.hospital.doctors] == [
        "Urología",
        "Pediatría",
    ]
    assert (ingested.account.hours_written, ingested.account.hours_read) == (9, 9)


@pytest.mark.parametrize(
    "text", [f"{WHO};Día;Horario / {A};Lun;10-1, 6-8", f"{WHO};Día;Mañana;Tarde / {A};Lun;10-1;6-8"]
)
def test_an_evening_on_the_twelve_hour_clock(read, text):
    found = shifts_of(read(availability=table(text), doctors=None))
    assert [shift[2:] for shift in found] == [("10:00", "13:00"), ("18:00", "20:00")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            f"{WHO};Día;Inicio;Fin;Inicio 2;Fin 2 / {A};Lun;8;12;14;",
            "Inicio 2 / Fin 2: this cell is empty",
        ),
        (f"{WHO};Lunes 4/1;Lunes 11/1 / {A};8-12;9-12", "more than one week"),
        (f"{WHO};L;M;X;Desde;Hasta / {A};;;;8;12", "column day"),
        ("Ana - Ojos / Día;Horario / Lun;8-9 / Luis - Piel / Día;Horario / Mar;8-9", "sections:"),
        (f"{WHO};04/01;05/01 / {A};8-12;9-12", "unclear which days these dates"),
        (f"{WHO};Lunes AM;Lunes PM / {A};x;x", "sessions have no hours yet: AM and PM"),
        (f"{WHO};Lunes / {A};8-12 / Sábados de 9 a 12", "row 3, column Médico"),
        (f"{WHO};Día;Inicio;Fin;E2;S2 / {A};Lun;8;12;14.00;17.30", "column E2"),
        (
            "Urología - Ana / Solo adultos / Día;Horario / Lun;8-9 / Urología - Luis / Mar;8-9",
            "it is unclear what this title names",
        ),
        ("Consultas externas / Día;Horario / Lun;8-9", "column doctor: this column is missing"),
        (
            "Médico;Lunes / Urología / Ana;8-9 / Ojos / Luis;8-9",
            "row 4, value 'Ojos': it is unclear",
        ),
        ("Consultorio;Lunes;Martes / 1;Ana 8-12;Luis 9-11", "grid by room"),
        ("Hora;Box 1;Box 2 / 08:00;Ana;Luis", "grid by room"),
        (";Lunes;Martes / Sala 1;Ana;Luis", "grid by room"),
        ("Hora;Lunes;Martes / 8:00-9:00;Ana;Luis / 9:00-10:00;Ana;", "grid by time"),
    ],
)
def test_what_is_unclear_is_refused_by_name(refused, text, cause):
    assert cause in "\n".join(map(str, refused(availability=table(text), doctors=None)))


def test_sex_is_friday_among_portuguese_days(read):
    ingested = read(availability=table(f"{WHO};3ª feira;Sex / {A};8-9;10-11"), doctors=None)
    assert [shift[1] for shift in shifts_of(ingested)] == ["Fri", "Tue"]


def test_as_many_ranges_as_days_are_warned_of(read):
    text = table(f"{WHO};Día;Horario / {A};Lun/Mié;8-9/14-15")
    assert "on each of the days" in read(availability=text, doctors=None).warnings[0].message


def names(ingested):
    return [doctor.name for doctor in ingested.hospital.doctors]


def test_namesakes_are_told_apart_by_their_ids(read):
    text = f"RUT;{WHO};Día;Horario / 1-9;{A};Lun;8-9 / 2-7;{A};Lun;8-9"
    assert names(read(availability=table(text), doctors=None)) == ["Ana Paz (1-9)", "Ana Paz (2-7)"]


def test_a_counter_of_rows_tells_nobody_apart(read):
    text = f"id;{WHO};Día;Horario / 1;{A};Lun;8-9 / 2;{A};Mar;8-9"
    assert names(read(availability=table(text), doctors=None)) == ["Ana Paz"]


def test_a_counter_that_is_taken_as_the_doctor_is_named(read):
    text = f"id;Quién;Especialidad;Día;Horario / 1;{A};Lun;8-9 / 2;{A};Mar;8-9"
    warnings = "".join(map(str, read(availability=table(text), doctors=None).warnings))
    assert "column id: this column was taken as the doctor" in warnings
    assert "{doctor: Quién}" in warnings


def test_other_tables_may_use_the_id(read):
    ingested = read(
        availability="doctor id,day,hours\n7,Mon,8-9",
        doctors="doctor id,doctor name,specialty\n7,Ana,Piel",
        pins="doctor,box\n7,A1",
    )
    assert (names(ingested), ingested.hospital.pins[0].doctor) == (["Ana"], "Ana")


def test_a_department_gives_way_to_the_doctors_table(read):
    text = "doctor,Servicio,day,start,end\nAna,CAE,Mon,8,10\nLuis,Urología,Tue,9,10"
    ingested = read(availability=text)
    assert ingested.hospital == read().hospital
    assert [warning.rows for warning in ingested.warnings] == [(2,)]


@pytest.mark.parametrize(
    ("text", "boxes"),
    [
        ("Sala;Andar / 11;1 / 21;PB", [("11", "Andar 1", "1"), ("21", "PB", "PB")]),
        ("Box;Pasillo / 1;A / 2;A / 1;B", [("A-1", "A", ""), ("A-2", "A", ""), ("B-1", "B", "")]),
        ("Box / Ala Norte / 1 / Ala Sur / 2", [("1", "Ala Norte", ""), ("2", "Ala Sur", "")]),
    ],
)
def test_lists_of_rooms(read, text, boxes):
    ingested = read(boxes=table(text))
    assert [(box.name, box.corridor, box.floor) for box in ingested.hospital.boxes] == boxes
    assert len(ingested.warnings) == 1


def test_one_repeated_box_among_many_is_a_slip(refused):
    (problem,) = refused(boxes=table("Box;Pasillo / 1;A / 2;A / 3;B / 4;B / 1;B"))
    assert "listed twice" in problem.message
