from minga.domain import Draft, Preassignment, Seat
from minga.params import Params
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
