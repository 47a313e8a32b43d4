from pathlib import Path

import pytest
from openpyxl import Workbook

from minga.errors import InputError
from minga.ingest import read_hospital
from minga.tasks.baselines import Start
from minga.tasks.scenarios import Scenario, prepare_job, read_scenarios
from tests.conftest import TABLES, make_workspace
from tests.workspaces import edit

ROOT = Path(__file__).parents[3]
DORA = "{doctor: Dora, specialty: urologia, shifts: [{day: lunes, start: '14:00', end: '16:00'}]}"


def job(root, scenario):
    file = root.parent / "variants.yaml"
    file.write_text(f"scenarios:\n  one: {{{scenario}}}\n", encoding="utf-8")
    return prepare_job(read_scenarios(file)["one"], root, file.parent)


def faults(root, scenario):
    with pytest.raises(InputError) as caught:
        job(root, scenario)
    return str(caught.value).splitlines()


def write(root, name, text):
    (root / "data/raw" / name).write_text(text, encoding="utf-8")


def test_every_fault_of_the_file_is_told_at_once(unplanned):
    scenario = (
        "close_box: [A1], leave: [007], tables: {rooms: x.csv}, params: {rules: {setup: 1}}, "
        "hire: [{doctor: D, specialty: U, shifts: [{day: Mon, start: '8:00', ends: '9:00'}]}]"
    )
    told = faults(unplanned, scenario)
    assert len(told) == 6
    for words in (
        "close_box is not a known key. Did you mean close_boxes?",
        "leave.0: write text here, with quotes",
        "tables.rooms: Input should be 'availability'",
        "scenarios.one.params.rules.setup is not a setting",
        "shifts.0.end: this is missing",
        "ends is not a known key. Did you mean end?",
    ):
        assert any(words in line for line in told), words


@pytest.mark.parametrize(
    "text",
    [b"", b"[a]", b"scenarios: {}", b"scenarios: {a: , a: }", b"scenarios: {\xf1: }", b"a: ["],
)
def test_a_file_that_lists_nothing_sound_is_refused(tmp_path, text):
    (tmp_path / "s.yaml").write_bytes(text)
    with pytest.raises(InputError, match=r"^s\.yaml"):
        read_scenarios(tmp_path / "s.yaml")


def test_overrides_join_the_settings_of_the_workspace(unplanned):
    edit(unplanned / "params.yaml", "own_box: 50", "own_box: 90")
    values = job(unplanned, "params: {values: {liked_box: 70}}").params.values
    assert (values.own_box, values.liked_box) == (90, 70)
    assert "keep own_box ≥" in faults(unplanned, "params: {values: {liked_box: 95}}")[0]


def test_changes_give_the_hospital_of_tables_edited_by_hand(unplanned):
    write(unplanned, "pins.csv", "doctor,box\nBeto,A1\nAna,A2\nCata,B1\n")
    changed = job(unplanned, f"close_boxes: [a2], leave: [BETO], hire: [{DORA}]")
    assert "pins.csv, row 3: the box is closed" in "".join(map(str, changed.warnings))
    write(unplanned, "pins.csv", "doctor,box\nCata,B1\n")
    edit(unplanned / "data/raw/boxes.csv", "A2,A\n", "")
    edit(
        unplanned / "data/raw/availability.csv",
        "Beto,Mon,09:00,13:00,Cardiología",
        "Dora,Mon,14:00,16:00,Urología",
    )
    assert changed.hospital == read_hospital(unplanned / "data/raw", changed.params).hospital


def test_a_doctor_changes_hours_in_a_spanish_table_of_ranges(unplanned):
    text = "Turnos\n\nMédico;Día;Horario;Especialidad\nDora;lunes;8:00 a 9:00;Urología\n"
    write(unplanned, "availability.csv", text)
    (dora,) = job(unplanned, f"leave: [Dora], hire: [{DORA}]").hospital.doctors
    assert dora.workdays[0].blocks == (28, 29, 30, 31)


def test_a_specialty_that_a_relation_names_outlasts_its_last_doctor(unplanned):
    write(unplanned, "relations.csv", "kind,first,second\naffine,Cardiología,Urología\n")
    specialties = job(unplanned, "leave: [Cata]").hospital.specialties
    assert [(one.name, one.min_boxes) for one in specialties] == [
        ("Cardiología", 1),
        ("Urología", 0),
    ]


def test_faults_name_the_change_or_the_row_of_the_users_file(unplanned):
    write(unplanned, "availability.csv", TABLES["availability.csv"] + "Ana,Wed,9,9:75,\n")
    late, twin = DORA.replace("16:00", "13:00"), DORA.replace("Dora", "Ana").replace("gia", "gya")
    told = faults(
        unplanned,
        f"close_boxes: [A11], close_corridors: [Z], leave: [Beto, Catta], hire: [{late}, {twin}]",
    )
    assert [line.partition(". ")[0] for line in told] == [
        "availability.csv, row 7, column end, value '9:75': write a time as HH:MM, such as 08:30.",
        "close_boxes, value 'A11': there is no such box",
        "close_corridors, value 'Z': there is no such corridor.",
        "hire Ana: there is already such a doctor",
        "hire Ana, value 'urologya': there is no such specialty",
        "hire Dora, column end, value '13:00': the end must come after the start",
        "leave, value 'Catta': there is no such doctor",
    ]


def test_a_team_leaves_and_is_hired_under_its_own_name(unplanned):
    top = "doctor,specialty,day,hours,people\n"
    write(
        unplanned, "availability.csv", top + "Eyes,Urología,Mon y Tue,8-9,3\nAna,Urología,Mon,8-9,"
    )
    shift = "{day: Mon, start: '8:00', end: '9:00', people: 2}"
    changes = f"leave: [Eyes], hire: [{{doctor: Skin, specialty: Urología, shifts: [{shift}]}}]"
    doctors = job(unplanned, changes).hospital.doctors
    assert [doctor.name for doctor in doctors] == ["Ana", "Skin (1)", "Skin (2)"]


def test_a_table_is_replaced_by_a_file_of_any_name_and_kind(unplanned):
    book = Workbook()
    for row in (("box", "corridor"), ("N1", "N"), ("M1", "M")):
        book.active.append(row)
    book.save(unplanned.parent / "new wing.xlsx")
    (unplanned / "data/raw/boxes.csv").unlink()
    boxes = job(unplanned, "tables: {boxes: new wing.xlsx}, close_corridors: [M]").hospital.boxes
    assert [box.name for box in boxes] == ["N1"]
    assert faults(unplanned, "tables: {boxes: no.csv}")[0].startswith("no.csv: cannot be read")
    assert "holds no boxes table" in faults(unplanned, "tables: {boxes: variants.yaml}")[0]


def test_another_workspace_brings_its_tables_and_settings(unplanned):
    other = make_workspace(unplanned.parent / "south")
    write(other, "boxes.csv", "box,corridor\nS1,S\n")
    edit(other / "params.yaml", "year: 2027", "year: 2031")
    found = job(unplanned, "workspace: south")
    assert (found.hospital.boxes[0].name, found.params.year) == ("S1", 2031)
    assert faults(unplanned, "workspace: west")[0].startswith("west: is not a workspace")


def test_the_example_fits_the_sample():
    listed = read_scenarios(ROOT / "examples/scenarios.yaml")
    hospitals = [prepare_job(one, ROOT, ROOT / "examples").hospital for one in listed.values()]
    sizes = [(len(hospital.doctors), len(hospital.boxes)) for hospital in hospitals]
    assert sizes == [(130, 80), (130, 80), (130, 78), (131, 80)]


def test_changes_apply_to_tables_that_need_aliases(unplanned):
    expected = job(unplanned, "leave: [Beto]").hospital
    text = TABLES["availability.csv"].replace("doctor,", "nama,").replace("Mon", "Senin")
    write(unplanned, "availability.csv", text)
    aliases = "aliases: {headings: {nama: doctor}, days: {Senin: Mon}}"
    assert job(unplanned, f"leave: [Beto], params: {{{aliases}}}").hospital == expected


def test_changes_apply_to_a_column_a_day_and_to_the_procedures_table(unplanned):
    week = "Médico,Especialidad,Lunes,Martes\nAna,Urología,8:00-12:00,8:00-9:00\n"
    week += "Beto,Urología,9:00-10:00,9:00-10:00\nCata,Urología,-,8:10-10:00\n"
    write(unplanned, "availability.csv", week)
    open_times = "Médico,Lunes,Martes\nAna,8:00-9:00,-\nBeto,9:00-10:00,-\nCata,-,-\n"
    write(unplanned, "procedures.csv", open_times)
    ana, _, cata = job(unplanned, "").hospital.doctors
    changed = job(unplanned, f"leave: [Beto], hire: [{DORA}]")
    assert changed.hospital.doctors[:2] == (ana, cata)
    assert [doctor.name for doctor in changed.hospital.doctors] == ["Ana", "Cata", "Dora"]
    assert [(w.file, w.rows) for w in changed.warnings] == [("availability.csv", (4,))]


def test_a_scenario_sets_a_column_aside_and_keeps_it_for_a_hire(unplanned):
    doctors = unplanned / "data/raw/doctors.csv"
    doctors.write_text("doctor,specialty,cargo\nAna,Piel,jefa\n", encoding="utf-8")
    shifts = "doctor,day,start,end\nAna,Mon,8,9\n"
    (unplanned / "data/raw/availability.csv").write_text(shifts, encoding="utf-8")
    (unplanned / "data/raw/boxes.csv").write_text("box,corridor\nA1,A\n", encoding="utf-8")
    for table in ("specialties", "relations", "pins"):
        (unplanned / f"data/raw/{table}.csv").unlink(missing_ok=True)
    shift = "{day: Tue, start: '8', end: '9'}"
    hire = f"hire: [{{doctor: Eva, specialty: Piel, role: resident, shifts: [{shift}]}}]"
    found = job(unplanned, hire + ", params: {tables: {doctors: {ignore: [role]}}}")
    assert [doctor.role for doctor in found.hospital.doctors] == ["physician", "resident"]


def test_hires_absences_and_closures_take_dates(unplanned):
    write(unplanned, "absences.csv", "doctor,first_date\nBeto,2027-05-03\n")
    write(unplanned, "closures.csv", "corridor,first_date\nB,2027-05-03\n")
    shifts = (
        '[{day: Mon, start: "8:00", end: "9:00", weeks: impares},'
        ' {date: 2027-02-02, start: "8:00", end: "9:00"}]'
    )
    hospital = job(
        unplanned,
        "leave: [Beto], close_boxes: [B1], absences: [{doctor: Dora, first_date: 2027-06-07}], "
        "closures: [{box: A1, first_date: 2027-07-05, last_date: 2027-07-09}], "
        f"hire: [{{doctor: Dora, specialty: Urología, first_date: 2027-03-01, shifts: {shifts}}}]",
    ).hospital
    assert [day.recurrence.cells for day in hospital.doctors[-1].workdays] == [
        ("odd", "2027-03-01", ""),
        ("every", "2027-02-02", "2027-02-02"),
    ]
    assert [absence.doctor for absence in hospital.interruptions.absences] == ["Dora"]
    assert [closure.box for closure in hospital.interruptions.closures] == ["A1"]


def test_a_day_moves_whole_with_its_dated_rows_and_procedure_times(unplanned):
    def week(first, second):
        rows = f"Eyes,Urología,Mon,{first},2,no,\nEyes,Urología,Mon,{second},2,,odd\n"
        top = "doctor,specialty,day,hours,people,procedures,weeks\n"
        write(unplanned, "availability.csv", top + rows + "Eyes,Urología,Tue,9-10,2,,\n")

    week("8:30-9:30", "11:30-12:30")
    by_hand = job(unplanned, "").hospital.doctors
    week("9-10", "12-13")
    today = job(unplanned, "").hospital.doctors
    moved = job(unplanned, "shift_days: [{doctor: eyes (2), day: lunes, minutes: -30}]")
    assert moved.hospital.doctors == (today[0], by_hand[1]) != today


def test_box_limits_change_only_what_they_name(unplanned):
    write(unplanned, "specialties.csv", "specialty,min_boxes,max_boxes\nCardiología,2,2\n")
    limits = "[{specialty: cardiologia, max_boxes: null}, {specialty: Urología, min_boxes: 0}]"
    specialties = job(unplanned, f"box_limits: {limits}").hospital.specialties
    assert [(one.min_boxes, one.max_boxes) for one in specialties] == [(2, None), (0, None)]


def test_days_that_cannot_move_and_limits_that_cross_are_all_named(unplanned):
    doctors = "doctor,specialty,fixed_hours\nAna,Cardiología,\nBeto,Cardiología,yes\nCata,Urología,"
    write(unplanned, "doctors.csv", doctors)
    days = [("Anna", "Mon", 30), ("Ana", "Mon", -30), ("Ana", "Tue", 20), ("Ana", "Wed", 30)]
    days += [("Ana", "Mnd", 30), ("Beto", "Mon", 30), ("Cata", "Mon", 30), ("Cata", "lunes", 60)]
    listed = ", ".join(f"{{doctor: {a}, day: {b}, minutes: {c}}}" for a, b, c in days)
    limits = "{specialty: Piel}, {specialty: Urología, max_boxes: 0}"
    told = faults(unplanned, f"shift_days: [{listed}], box_limits: [{limits}]")
    expected = (
        "no such doctor. Did you mean Ana?",
        "on Monday would fall outside 08:00–18:00",
        "a multiple of 30",
        "no hours on Wednesday",
        "write one of Mon",
        "has fixed_hours",
        "listed twice",
        "no such specialty",
        "max_boxes (0) is below min_boxes (1)",
    )
    for words, line in zip(expected, told, strict=True):
        assert words in line
    told = faults(unplanned, "shift_days: [{doctor: Ana, day: Mon, minute: 30}]")
    assert "Did you mean minutes?" in told[1]


def test_a_scenario_starts_from_its_own_plan_unless_a_flag_says_otherwise(unplanned):
    (folder := unplanned.parent / "mine").mkdir()
    (folder / "preassignment.csv").write_text("box,specialty\nB1,Urología\n", encoding="utf-8")
    agenda = "doctor,day,start,end,activity,box\nCata,Mon,08:30,11:30,consultation,B1\n"
    (folder / "agenda.csv").write_text(agenda, encoding="utf-8")
    found = job(unplanned, "from_plan: mine, shift_days: [{doctor: Cata, day: Mon, minutes: 30}]")
    assert found.baseline.hospital == found.hospital
    assert [seat.consultations for seat in found.baseline.agenda] == [tuple(range(17, 23))]
    with_plan = Scenario(from_plan="mine")
    assert prepare_job(with_plan, unplanned, unplanned.parent, Start(fresh=True)).baseline is None
    assert (
        "from_plan, value 'gone': there is no such plan" in faults(unplanned, "from_plan: gone")[0]
    )
