from dataclasses import replace

from minga.domain import Draft, Pin, Preassignment, Seat, Specialty, Week
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.replanning.changes import Arrangement, compare, read_arrangement
from minga.replanning.changes.inputs import compare_inputs
from minga.replanning.changes.notices import list_notices
from tests.build import MON, TUE, box, doctor, hospital

ANA = doctor("Ana", "Cardio", [16, 17], [16, 17], procedure_blocks=1)
BO = doctor("Bo", "Derma", [16])
CLINIC = hospital([ANA, BO], [box("A1"), box("A2")])
OWNERS = {"A1": ("Cardio",), "A2": ("Derma",)}
SEATS = (
    Seat("Ana", MON, "A1", (16,), (17,)),
    Seat("Ana", TUE, "A1", (16, 17)),
    Seat("Bo", MON, "A2", (16,)),
)


def arranged(clinic=CLINIC, seats=SEATS, owners=OWNERS):
    return Arrangement.of(clinic, Draft(Preassignment(owners), seats, "highs"))


def test_inputs_are_told_in_the_hospitals_terms():
    later = hospital(
        [doctor("Ana", "Cardio", [16, 17], [16, 17, 20], closed=[20]), doctor("Cy", "Uro", [16])],
        [box("A1", only_for=("Cardio", "Uro")), box("B1")],
        [Specialty("Cardio", exclusive=True, weight=2.5)],
        [("apart", "Cardio", "Uro")],
        [Pin("Cy", "B1", MON)],
    )
    assert list(map(str, compare_inputs(CLINIC, replace(later, week=Week(end=38))))) == [
        "Doctor Ana changed: procedure_blocks 1 → 0; Tuesday 08:00–09:00 → 08:00–09:00, "
        "10:00–10:30; Tuesday without procedures none → 10:00–10:30.",
        "Doctor Bo left.",
        "Doctor Cy joined.",
        "Box A1 changed: only_for none → Cardio, Uro.",
        "Box A2 closed.",
        "Box B1 opened.",
        "Specialty Cardio changed: exclusive no → yes; weight 1 → 2.5.",
        "Specialty Derma removed.",
        "Specialty Uro added.",
        "Relation apart (Cardio, Uro) added.",
        "Pin of Cy to box B1 on Monday added.",
        "Week changed: end 18:00 → 19:00.",
    ]


def test_only_unchanged_doctors_count_as_moved_or_retimed():
    later = hospital([ANA, replace(BO, role="resident")], CLINIC.boxes)
    seats = (
        Seat("Ana", MON, "A1", (17,), (16,)),
        Seat("Ana", TUE, "A2", (16, 17)),
        Seat("Bo", MON, "A1", (16,)),
    )
    changes = compare(arranged(), arranged(later, seats))
    assert [day.kinds for day in changes.days] == [("procedures",), ("moved",), ("moved",)]
    assert (changes.imposed("moved"), changes.imposed("procedures")) == (1, 1)
    assert [notice.message for notice in list_notices(changes)][:2] == [
        "Ana has a new timetable on Monday: 08:00–08:30 procedures, 08:30–09:00 in box A1 "
        "(was 08:00–08:30 in box A1, 08:30–09:00 procedures).",
        "Ana moves from box A1 to box A2 on Tuesday, at the same times.",
    ]


def test_those_who_come_and_go_and_both_heads_are_told():
    later = hospital([ANA, doctor("Cy", "Uro", [16])], CLINIC.boxes)
    seats = (*SEATS[:2], Seat("Cy", MON, "A2", (16,)))
    changes = compare(arranged(), arranged(later, seats, OWNERS | {"A2": ("Uro",)}))
    assert [(n.change, n.old_box, n.new_box, n.message) for n in list_notices(changes)] == [
        ("removed", "A2", "", "Bo no longer works on Monday (was 08:00–08:30 in box A2)."),
        ("added", "", "A2", "Cy now works on Monday: 08:00–08:30 in box A2."),
        ("owner", "A2", "", "For the head of Derma: Box A2 passes from Derma to Uro."),
        ("owner", "", "A2", "For the head of Uro: Box A2 passes from Derma to Uro."),
    ]


def test_another_block_length_moves_no_one():
    half_hours = hospital([doctor("Bo", "Derma", [16, 17])], CLINIC.boxes)
    hours = hospital([doctor("Bo", "Derma", [8])], CLINIC.boxes)
    hours = replace(hours, week=Week(start=8, end=18, block_minutes=60))
    changes = compare(
        arranged(half_hours, (Seat("Bo", MON, "A2", (16, 17)),)),
        arranged(hours, (Seat("Bo", MON, "A2", (8,)),)),
    )
    assert list(map(str, changes.inputs)) == ["Week changed: block_minutes 30 → 60."]
    assert not changes.days


def test_a_plans_files_read_back_also_when_a_row_is_split(tmp_path):
    write_plan(tmp_path, CLINIC, Draft(Preassignment(OWNERS), SEATS, "highs"), Params())
    agenda = tmp_path / "agenda.csv"
    text = agenda.read_text("utf-8").replace("Tue,08:00,09:00", "Tue,08:00,08:30")
    agenda.write_text(f"{text}ana,,Tue,8:30,9:00,consultation,a1,\n", "utf-8")
    assert read_arrangement(tmp_path, CLINIC) == arranged()
    agenda.write_text(f"{text}Ana,,Tue,8:30,9:00,consultation,Z9,\n", "utf-8")
    (notice,) = list_notices(compare(arranged(), read_arrangement(tmp_path, CLINIC)))
    assert (notice.change, notice.new_box) == ("moved", "A1|Z9")


def test_an_unseated_shift_is_no_procedure(tmp_path):
    seats = (
        Seat("Ana", MON, None, (), (17,), unseated=(16,)),
        Seat("Ana", TUE, "A1", (16,), unseated=(17,)),
        SEATS[2],
    )
    partial = arranged(seats=seats)
    write_plan(tmp_path, CLINIC, Draft(Preassignment(OWNERS), seats, "highs"), Params())
    assert read_arrangement(tmp_path, CLINIC) == partial
    assert (arranged().partial, partial.partial) == (False, True)
    assert [(n.change, n.after) for n in list_notices(compare(arranged(), partial))] == [
        ("moved|unseated", "08:00–08:30 without a box, 08:30–09:00 procedures"),
        ("unseated", "08:00–08:30 in box A1, 08:30–09:00 without a box"),
    ]
