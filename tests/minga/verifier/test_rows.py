import pytest

from minga.domain import Draft, Preassignment, Seat
from minga.errors import InputError
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.verifier import verify_plan
from tests.build import MON, box, doctor, hospital
from tests.minga.verifier.clinic import HOSPITAL, PLAN, add, verify


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_plan_saved_again_by_a_spreadsheet_reads_the_same(tmp_path, encoding):
    edits = [
        add(",,,,,,,"),
        ("08:00", "8:00"),
        ("08:30", "08:30:00"),
        ("15:00", "3:00 PM"),
        ("16:00", "4:00:00 p. m."),
        ("007", "7"),
        (",", ";"),
        ("\n", "\r\n"),
    ]
    assert verify(tmp_path, *edits, encoding=encoding) == verify(tmp_path)


def test_typing_by_hand_and_stale_cells_are_forgiven(tmp_path):
    edits = [
        ("Tue", "tuesday"),
        ("Bo,Cardio", " bo ,Derma"),
        ("procedure", "Procedure"),
        ("A3,specialty", "a3,outlier"),
        ("doctor,", "Doctor,"),
    ]
    assert verify(tmp_path, *edits) == verify(tmp_path)


def test_the_order_of_rows_and_columns_does_not_matter(tmp_path):
    expected = verify(tmp_path)
    for name, text in PLAN.items():
        header, *rows = (",".join(line.split(",")[::-1]) for line in text.splitlines())
        (tmp_path / name).write_text("\n".join([header, *rows[::-1]]), encoding="utf-8")
    assert verify_plan(tmp_path, HOSPITAL, Params()) == expected


@pytest.mark.parametrize("name", ["=A1", "'=A1", "-x", 'Núñez, "Pepe"; Jr', "a;b;c;d;e;f;g;h;i"])
def test_awkward_names_and_midnight_come_back_from_the_files(tmp_path, name):
    clinic = hospital([doctor(name, name, [47])], [box(name)])
    draft = Draft(Preassignment({name: (name,)}), (Seat(name, MON, name, (47,)),), "highs")
    write_plan(tmp_path, clinic, draft, Params())
    verdict = verify_plan(tmp_path, clinic, Params())
    assert (verdict.violations, verdict.value.total) == ((), 500 + 80)


def test_both_missing_files_are_named(tmp_path):
    with pytest.raises(InputError) as failure:
        verify_plan(tmp_path / "nowhere", HOSPITAL, Params())
    assert [problem.file for problem in failure.value.problems] == list(PLAN)


def test_every_unreadable_cell_is_reported_at_once(tmp_path):
    with pytest.raises(InputError) as failure:
        verify(tmp_path, add("\nBo,,Someday,noon,24:30,lunch,,"), ("floor,specialty", "floor,who"))
    assert [(p.file, p.rows, p.column, p.value) for p in failure.value.problems] == [
        ("preassignment.csv", (), "specialty", None),
        ("agenda.csv", (10,), "day", "Someday"),
        ("agenda.csv", (10,), "start", "noon"),
        ("agenda.csv", (10,), "end", "24:30"),
        ("agenda.csv", (10,), "activity", "lunch"),
    ]
