from minga.domain import Draft, Preassignment, Seat
from minga.params import Params
from minga.plan_io.rows import draft_of, read_rows, rows_of
from minga.plan_io.writing import write_plan
from tests.build import MON, TUE, box, doctor, hospital


def test_one_row_per_owner_and_per_unbroken_run(tmp_path):
    clinic = hospital(
        [
            doctor("=Ana", "Óptica", [16, 17, 18, 19, 22], [47], procedure_blocks=2),
            doctor("Bo", "Derma", [16]),
        ],
        [box("A1", floor="-1", max_owners=2), box("B1", floor="-1")],
    )
    seats = (
        Seat("Bo", MON, "B1", (16,)),
        Seat("=Ana", TUE, None, (), (47,)),
        Seat("=Ana", MON, "A1", (16, 17, 19, 22), (18,)),
    )
    owners = Preassignment({"A1": ("Óptica", "Derma"), "B1": ("Óptica",)})
    write_plan(tmp_path / "plan", clinic, Draft(owners, seats, "highs"), Params())
    assert (tmp_path / "plan" / "preassignment.csv").read_text("utf-8-sig").splitlines() == [
        "box,corridor,floor,specialty",
        "A1,A,-1,Óptica",
        "A1,A,-1,Derma",
        "B1,B,-1,Óptica",
    ]
    assert (tmp_path / "plan" / "agenda.csv").read_text("utf-8-sig").splitlines() == [
        "doctor,specialty,day,start,end,activity,box,match",
        "'=Ana,Óptica,Mon,08:00,09:00,consultation,A1,specialty",
        "'=Ana,Óptica,Mon,09:00,09:30,procedure,,",
        "'=Ana,Óptica,Mon,09:30,10:00,consultation,A1,specialty",
        "'=Ana,Óptica,Mon,11:00,11:30,consultation,A1,specialty",
        "'=Ana,Óptica,Tue,23:30,24:00,procedure,,",
        "Bo,Derma,Mon,08:00,08:30,consultation,B1,floor",
    ]


def test_seats_come_back_from_their_files_with_a_second_box_in_the_day(tmp_path):
    clinic = hospital([doctor("Ana", "Derma", [16, 17, 18, 19, 20])], [box("A1"), box("B1")])
    seats = (
        Seat("Ana", MON, "A1", (16, 17), procedures=(18,), unseated=(20,)),
        Seat("Ana", MON, "B1", (19,)),
    )
    draft = Draft(Preassignment({"A1": ("Derma",), "B1": ()}), seats, "")
    write_plan(tmp_path, clinic, draft, Params())
    rows = read_rows(tmp_path, clinic)
    assert rows == rows_of(clinic, draft)
    assert draft_of(clinic, rows) == draft
