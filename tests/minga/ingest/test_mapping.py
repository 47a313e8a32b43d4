import re

import pytest
from ruamel.yaml import YAML

from minga.domain import DAYS
from minga.errors import InputError
from minga.ingest import read_hospital
from minga.ingest.mapping import first_match, undated
from minga.params import Params
from minga.tasks.scenarios.tables import EditableTables
from tests.minga.ingest.sheets import write_book

BOTH = ["Ana Piel Mon 08:00-10:00", "Luis Ojos Tue 14:00-16:00"]
HALF_DAYS = "sessions: {Mañana: 8-10, Tarde: 14:00-16:00, AM: 8-10, PM: 14-16}"


def shifts(hospital):
    """Each unbroken run of blocks, as `doctor specialty day start-end`."""
    clock = hospital.week.clock
    return [
        f"{doctor.name} {doctor.specialty} {DAYS[day.day]} {clock(start)}-{clock(last + 1)}"
        for doctor in hospital.doctors
        for day in doctor.workdays
        for start, last in zip(
            (b for b in day.blocks if b - 1 not in day.blocks),
            (b for b in day.blocks if b + 1 not in day.blocks),
            strict=True,
        )
    ]


def lines_shown(problems):
    """The settings that some errors tell the user to add."""
    (text,) = (p.message for p in problems if "\ntables:" in p.message)
    return text[text.index("\ntables:") :]


@pytest.fixture
def mapped(tmp_path):
    """Reads files by name, with the YAML of availability's mapping or of the whole settings."""

    def read(mapping, text=None, **files):
        files = {"boxes_csv": "box,corridor\nA1,A\nA2,A"} | files
        for name, content in ({"availability_csv": text} | files).items():
            path = tmp_path / ".".join(name.rsplit("_", 1))
            if isinstance(content, dict):
                write_book(
                    path, {n: [r.split(",") for r in t.split("\n")] for n, t in content.items()}
                )
            elif content is not None:
                path.write_bytes(content if isinstance(content, bytes) else content.encode())
        settings = YAML(typ="safe", pure=True).load(mapping) or {}
        whole = settings if "tables" in settings else {"tables": {"availability": settings}}
        return read_hospital(tmp_path, Params.model_validate(whole))

    return read


@pytest.fixture
def errors(mapped):
    def problems(*given, **files):
        with pytest.raises(InputError) as caught:
            mapped(*given, **files)
        return caught.value.problems

    return problems


@pytest.mark.parametrize(
    ("mapping", "text"),
    [
        (
            "columns: {doctor: Quién, specialty: Qué, day: Cuándo, start: H1, end: H2}",
            "Informe\n\nQuién,Qué,Cuándo,H1,H2\nAna,Piel,Mon,8,10\nLuis,Ojos,Tue,14,16",
        ),
        (  # The columns that the mapping names go before those that Minga would take.
            "columns: {médico: Titular, hours: Atención}",
            "doctor,Titular,specialty,day,start,end,Atención\n"
            "X,Ana,Piel,Mon,7,19,8-10\nX,Luis,Ojos,Tue,7,19,14-16",
        ),
        (
            "{heading_row: 0, columns: {doctor: '#1', specialty: '#2', day: '#3', hours: '#4'}}",
            "Ana,Piel,Mon,8-10\nLuis,Ojos,Tue,14-16",
        ),
        (
            "columns: {start: '#4', end: '#5'}",
            "doctor,specialty,day,Hora,Hora\nAna,Piel,Mon,8,10\nLuis,Ojos,Tue,14,16",
        ),
        (
            "columns: {hours: [Primero, Segundo]}",
            "doctor,specialty,day,Primero,Segundo\nAna,Piel,Mon,8-10,-\nLuis,Ojos,Tue,,14-16",
        ),
        (
            "columns: {start: [E1, E2], end: [S1, S2]}",
            "doctor,specialty,day,E1,S1,E2,S2\nAna,Piel,Mon,8,10,,\nLuis,Ojos,Tue,,,14,16",
        ),
        (
            "columns: {Mon: [1a, 1b], Tue: 2a}",
            "doctor,specialty,1a,1b,2a\nAna,Piel,8-9,9-10,\nLuis,Ojos,,,14-16",
        ),
        (
            "constants: {specialty: Ojos}",
            "doctor,specialty,day,hours\nAna,Piel,Mon,8-10\nLuis,,Tue,14-16",
        ),
        (
            "split: {Médico: '{doctor} ({specialty})', Horario: '{day} {hours}'}",
            "Médico,Horario\nAna (Piel),Lunes de 8 a 10\nLuis (Ojos),Martes 14:00 - 16:00",
        ),
        (
            "sections: 'Dr. {doctor} - {specialty}'",
            "Dr. Ana - Piel\nday,hours\nMon,8-10\n\nDR. Luis – Ojos\nday,hours\nTue,14-16",
        ),
        (
            "sections: ['Área: {specialty}', '{doctor}']",
            "Mon,Tue\nArea:,Piel\nAna,\n8-10,\nÁrea: Ojos,\nLuis,\n,14-16",
        ),
        (
            "fill_down: [Especialidad]\nkeep: {Especialidad: [Piel, Ojos]}",
            "doctor,Especialidad,day,hours\nAna,Piel,Mon,8-9\nAna,,Mon,9-10\nLuis,Ojos,Tue,14-16\n"
            "Eva,Voz,Mon,8-9\nTeo,,Mon,8-9",
        ),
        (  # Luis's name is only on a row that goes.
            "{keep: {Sede: Norte}, drop: {doctor: 'Total*'}}",
            "doctor,specialty,day,hours,Sede\nAna,Piel,Mon,8-10,norte\nLuis,Ojos,Mon,8-9,Sur\n"
            ",,Tue,14-16,Norte\nTotal horas,,,5,Norte",
        ),
        (
            "replace: {day: {1: Mon, 2: Tue}, doctor: {'Dr. {x}': '{x}'}, Área: {'': Ojos}}\n"
            "columns: {specialty: Área}",
            "doctor,Área,day,hours\nDr. Ana,Piel,1,8-10\nLuis,,2,14-16",
        ),
        (
            "replace: {'*': {con cita: ''}}",
            "doctor,specialty,Mon,Tue\nAna,Piel,8-10,Con cita\nLuis,Ojos,con cita,14-16",
        ),
        (HALF_DAYS, "doctor,specialty,day,Turno\nAna,Piel,Mon,mañana\nLuis,Ojos,Tue,Tarde"),
        (HALF_DAYS, "doctor,specialty,day,hours\nAna,Piel,Mon,AM\nLuis,Ojos,Tue,2:00 PM - 4:00 PM"),
        (HALF_DAYS, "doctor,specialty,day,start,end\nAna,Piel,Mon,AM,\nLuis,Ojos,Tue,14,16"),
        (HALF_DAYS, "doctor,specialty,day,AM,PM\nAna,Piel,Mon,x,no\nLuis,Ojos,Tue,,x"),
        (HALF_DAYS, "doctor,specialty,Mon,Tue\nAna,Piel,Mañana,\nLuis,Ojos,,PM"),
        (HALF_DAYS, "doctor,specialty,Mon AM,Mon PM,Tue PM\nAna,Piel,x,,\nLuis,Ojos,,,x"),
        (HALF_DAYS, "doctor,specialty,Mon,,Tue,\n,,AM,PM,AM,PM\nAna,Piel,x,,,\nLuis,Ojos,,,,x"),
        (HALF_DAYS, ",,Mon,,Tue,\ndoctor,specialty,AM,PM,AM,PM\nAna,Piel,x,,,\nLuis,Ojos,,,,x"),
        (HALF_DAYS, "doctor,specialty,Turno,Mon,Tue\nAna,Piel,Mañana,x,\nLuis,Ojos,Tarde,,x"),
        (
            "open_end: [10:00, 16:00]",
            "doctor,specialty,Mon,Tue\nAna,Piel,08.00 - hasta terminar,\nLuis,Ojos,,desde las 14",
        ),
        (
            "open_end: +2:00",
            "doctor,specialty,day,start,end\nAna,Piel,Mon,8,selesai\nLuis,Ojos,Tue,14:00,",
        ),
    ],
)
def test_a_mapping_reads_a_sheet_exactly(mapped, mapping, text):
    assert shifts(mapped(mapping, text).hospital) == BOTH


def test_several_columns_make_a_name_or_a_list(mapped):
    hospital = mapped(
        "tables: {availability: {columns: {doctor: [Paterno, Pila]}}, boxes: {constants: "
        "{corridor: A}, columns: {box: [Piso, Nº], only_for: [Uso 1, Uso 2]}}}",
        "Pila,Paterno,specialty,day,hours\nAna,Soto,Piel,Mon,8-10\nAna,Díaz,Ojos,Mon,8-10",
        boxes_csv="Piso,Nº,Uso 1,Uso 2\n2,1,Piel,Ojos",
    ).hospital
    assert [doctor.name for doctor in hospital.doctors] == ["Díaz Ana", "Soto Ana"]
    (box,) = hospital.boxes
    assert (box.name, box.corridor, box.floor, box.only_for) == ("2 1", "A", "2", ("Ojos", "Piel"))


@pytest.mark.parametrize(
    ("mapping", "files"),
    [
        (
            "files: 'agenda {specialty} *.csv'",
            {
                "agenda Piel 1_csv": "doctor,day,hours\nAna,Mon,8-10",
                "AGENDA Ojos 2_csv": "doctor,day,start,end\nLuis,Tue,14,16",
            },
        ),
        (
            "{files: export, sheets: '*', columns: {specialty: '{sheet}'}}",
            {"export_xlsx": {"Piel": "doctor,Mon\nAna,8-10", "Ojos": "doctor,Tue\nLuis,14-16"}},
        ),
        (
            "sheets: '{day}'",
            {
                "availability_xls": {
                    "Lunes": "doctor,specialty,hours\nAna,Piel,8-10",
                    "Martes": "doctor,specialty,hours\nLuis,Ojos,14-16",
                }
            },
        ),
        (
            "columns: {doctor: Quién}\nsources:\n- {files: a.csv, constants: {specialty: Piel}}\n"
            "- {files: b.csv, columns: {specialty: Qué}}",
            {"a_csv": "Quién,day,hours\nAna,Mon,8-10", "b_csv": "Quién,Qué,Tue\nLuis,Ojos,14-16"},
        ),
    ],
)
def test_files_and_sheets_of_any_name_are_joined(mapped, mapping, files):
    ingested = mapped(mapping, **files)
    assert (shifts(ingested.hospital), ingested.warnings) == (BOTH, ())


def test_errors_name_the_users_own_file_row_and_heading(errors):
    problems = errors(
        "{files: [n.csv, s.xlsx], sheets: [Sur], columns: {day: Cuándo}, drop: {doctor: Eva}}",
        n_csv="Título\ndoctor,specialty,Cuándo,Horario\nEva,,?,?\nAna,Piel,Lns,8-10",
        s_xlsx={"Notas": "x", "Sur": "doctor,specialty,Cuándo,Desde,Hasta\n\nLuis,Ojos,Tue,8,x"},
    )
    assert [(p.file, p.rows, p.column, p.value) for p in problems] == [
        ("n.csv", (4,), "Cuándo", "Lns"),
        ("s.xlsx, sheet Sur", (3,), "Hasta", "x"),
    ]


def test_a_sheet_with_no_headings_keeps_its_row_numbers(errors):
    mapping = "{heading_row: 0, columns: {doctor: '#1', specialty: '#1', day: '#2', hours: '#3'}}"
    (problem,) = errors(mapping, "Ana,Mon,8-10\nLuis,Lns,8-10")
    assert (problem.rows, problem.column) == ((2,), "#2")


def test_an_overlap_across_files_is_named_in_each(mapped):
    top = "doctor,specialty,day,hours\n"
    ingested = mapped("files: [a, b]", a_csv=top + "Ana,P,Mon,8-10", b_csv=top + "\nAna,P,Mon,9-11")
    assert [(w.file, w.rows) for w in ingested.warnings] == [("a.csv", (2,)), ("b.csv", (3,))]


def test_the_hours_of_rows_that_are_left_out_are_counted(mapped):
    text = "doctor,specialty,Mon,Tue,Tipo\nAna,Piel,8-10,,A\nEva,Piel,8-9,8-10,B\nTeo,Piel,?,,B"
    account = mapped("keep: {Tipo: A}", text).account
    (aside,) = account.set_aside
    assert (aside.rows, aside.hours, account.hours_written, account.hours_read) == ((3, 4), 3, 5, 2)


@pytest.mark.parametrize(
    ("mapping", "said"),
    [
        ("files: [availability.csv, sur.csv]", "files has sur.csv, which matches none"),
        ("columns: {doctor: Medco}", "names Medco, which heads no .* Did you mean Médico?"),
        ("constants: {specialy: A}", "specialy is not a column .* Did you mean specialty?"),
        ("keep: {Médico: Nadie}", "has no rows left"),
        ("sessions: {AM: early}", "sessions.AM: write one range"),
        ("open_end: late", "open_end: write a time"),
        (
            "split: {Médico: '{doctor} ({specialty})'}",
            "row 2, column Médico, .* matches no pattern",
        ),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(errors, mapping, said):
    (problem,) = errors(mapping, "Médico,specialty,day,hours\nAna,Piel,Mon,8-10")
    assert re.search(said, str(problem))


def test_files_that_the_mapping_passes_over_or_joins_by_date_are_named(mapped):
    text = "doctor,specialty,day,hours\n{},Piel,Mon,8-10".format
    files = {"a 2027-01_csv": text("Ana"), "a 2027-02_csv": text("Eva")}
    joined, passed_over = mapped("files: a *", text("Teo"), **files).warnings
    assert "differs only in a date" in joined.message
    assert (passed_over.file, "was not read" in passed_over.message) == ("availability.csv", True)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Médico,Especialidad,Día,Turno\nAna,Piel,Lunes,Mañana\nLuis,Ojos,Martes,Tarde", "Turno"),
        ("Médico,Especialidad,Lunes,Martes\nAna,Piel,Mañana,\nLuis,Ojos,,Tarde", "Lunes"),
        ("Médico,Especialidad,Día,Horario\nAna,Piel,Lunes,AM\nLuis,Ojos,Martes,PM", "Horario"),
        ("Médico,Especialidad,Día,AM,PM\nAna,Piel,Lunes,x,\nLuis,Ojos,Martes,,x", "AM, PM"),
    ],
)
def test_sessions_are_named_with_the_lines_that_give_them_hours(mapped, errors, text, named):
    problems = errors("", text)
    assert problems[0].column == named
    lines = lines_shown(problems).replace("HH:MM - HH:MM", "8-10", 1)
    assert shifts(mapped(lines.replace("HH:MM - HH:MM", "14-16")).hospital) == BOTH


@pytest.mark.parametrize(
    "text",
    [
        "Médico,Especialidad,Lunes\nD01,Pediatría,08.00 - hasta terminar",
        "Médico,Especialidad,Día,Horario\nD01,Pediatría,Lunes,desde las 8",
        "Médico,Especialidad,Día,Inicio,Fin\nD01,Pediatría,Lunes,8:00,hasta terminar",
    ],
)
def test_an_open_end_is_named_with_the_lines_that_give_it_a_time(mapped, errors, text):
    problems = errors("", text)
    assert problems[0].value in text
    assert shifts(mapped(lines_shown(problems)).hospital) == ["D01 Pediatría Mon 08:00-13:00"]


@pytest.mark.parametrize(
    "files",
    [
        {
            "availability_csv": "NOM_PROF,specialty,Cuándo,H1,H2\n"
            "Ana,Piel,Mon,8:00,10:00\nLuis,Ojos,Tue,14:00,16:00"
        },
        {
            "availability_xlsx": {
                "Norte": "doctor,specialty,Mon\nAna,Piel,8-10",
                "Sur": "doctor,specialty,Tue\nLuis,Ojos,14-16",
            }
        },
        {
            "availability_csv": "Médico,specialty,Mon,Tue\nAna,Piel,8-10,\nLuis,Ojos,,14-16".encode(
                "cp850"
            )
        },
    ],
)
def test_the_lines_that_an_error_shows_cure_it(mapped, errors, files):
    assert shifts(mapped(lines_shown(errors("", **files))).hospital) == BOTH


def test_patterns_ignore_case_and_accents_and_keep_the_text_as_written():
    assert first_match(["area: {a} (*)"], "ÁREA: Cirugía (2º)") == {"a": "Cirugía"}
    assert first_match(["{day} {hours}"], "Lun a Vie 8 a 12") == {
        "day": "Lun a Vie",
        "hours": "8 a 12",
    }
    assert first_match(["a.c", "${x}"], "abc") is None


def test_only_dates_are_taken_from_a_name():
    names = ["agenda_2027-01-31", "Agenda Enero 2027 (2)", "sede1", "marta_202702"]
    assert list(map(undated, names)) == ["agenda_*", "Agenda *", "sede1", "marta_*"]


def test_a_scenario_changes_joined_and_mapped_tables(mapped, tmp_path):
    mapping = {"files": ["a", "b"], "columns": {"doctor": "Quién"}}
    top = "Quién,specialty,day,hours\n"
    mapped(repr(mapping), a_csv=top + "Ana,Piel,Mon,8-10", b_csv=top + "Eva,Piel,Mon,8-10")
    params = Params.model_validate({"tables": {"availability": mapping}})
    tables = EditableTables(tmp_path, {}, params)
    tables.remove("availability", "doctor", ["Eva"])
    luis = {"doctor": "Luis", "specialty": "Ojos", "day": "Tue", "hours": "14-16"}
    tables.add("availability", luis, "hire Luis")
    assert shifts(tables.read(params).hospital) == BOTH
    (other := tmp_path / "next.txt").write_text(top + "Teo,Piel,Mon,8-9", "utf-8")
    replaced = EditableTables(tmp_path, {"availability": other}, params).read(params)
    assert shifts(replaced.hospital) == ["Teo Piel Mon 08:00-09:00"]
