"""A valid plan on which every rule bears, to be edited as a person would edit it."""

from dataclasses import replace

from minga.domain import Pin, Specialty
from minga.params import Params, Rules
from minga.verifier import verify_plan
from tests.build import TUE, box, doctor, hospital

HOSPITAL = hospital(
    [
        doctor("Ana", "Cardio", [16, 17, 18, 19], [16], procedure_blocks=1, closed=[19]),
        doctor("Bo", "Cardio", [20, 21], contract_hours=33),
        doctor("Cy", "Derma", [16, 17], role="resident", needs=("sink",)),
        doctor("Inés", "Eye", [30]),
        doctor("007", "Lung", [32]),
    ],
    [
        box("A1", features=("sink",)),
        box("A2"),
        box("A3", features=("sink",)),
        box("A4", only_for=("Derma", "Eye"), features=("sink",)),
        box("B1", equipped_for=("Eye",)),
        box("B2", max_owners=2, features=("sink",)),
        box("C1", floor="2", owners=("Lung",)),
        box("D1"),
    ],
    [
        Specialty("Derma", max_boxes=3, stays_in_corridor=True),
        Specialty("Eye", needs_equipment=True),
        Specialty("Lung", weight=2),
        Specialty("Onco", exclusive=True),
    ],
    [("together", "Cardio", "Derma"), ("apart", "Cardio", "Lung")],
    [Pin("Ana", "A1", TUE)],
)
PLAN = {
    "preassignment.csv": """\
box,corridor,floor,specialty
A1,A,,Cardio
A2,A,,Cardio
A3,A,,Derma
A4,A,,Derma
B1,B,,Eye
B2,B,,Eye
C1,C,2,Lung
D1,D,,Onco
""",
    "agenda.csv": """\
doctor,specialty,day,start,end,activity,box,match
Ana,Cardio,Mon,08:00,08:30,procedure,,
Ana,Cardio,Mon,08:30,10:00,consultation,A1,specialty
Ana,Cardio,Tue,08:00,08:30,consultation,A1,specialty
Bo,Cardio,Mon,10:00,11:00,consultation,A2,specialty
Cy,Derma,Mon,08:00,09:00,consultation,A3,specialty
Inés,Eye,Mon,15:00,15:30,consultation,B1,specialty
007,Lung,Mon,16:00,16:30,consultation,C1,specialty
""",
}


def verify(folder, *edits, encoding="utf-8", rules=None, **changes):
    """Each edit is (old text, new text). `changes` replace parts of the hospital."""
    files = PLAN
    for old, new in edits:
        assert any(old in text for text in files.values()), old
        files = {name: text.replace(old, new) for name, text in files.items()}
    for name, text in files.items():
        (folder / name).write_bytes(text.encode(encoding))
    return verify_plan(folder, replace(HOSPITAL, **changes), Params(rules=rules or Rules()))


def move(name, to):
    """The edit that moves a doctor's first consultation to another box."""
    row = next(r for r in PLAN["agenda.csv"].splitlines() if r.startswith(name) and "consul" in r)
    return row, ",".join([*row.split(",")[:6], to, "specialty"])


def add(row):
    """The edit that appends a row to agenda.csv."""
    return "C1,specialty\n", f"C1,specialty\n{row}\n"
