import minga
from minga.errors import NoPlanError
from minga.tasks.archive import read_files
from minga.tasks.scenarios import as_text, compare, files_of, has_plan
from tests.build import box, doctor, hospital


def test_a_partial_plan_is_marked(tmp_path):
    crowded = hospital([doctor("A", "X", [16, 17, 18]), doctor("B", "X", [16, 17])], [box("A1")])
    minga.plan(crowded, minga.Params(agenda={"partial": True})).save(tmp_path)
    (row,) = compare({"s": read_files(tmp_path, ".")}, {"s": "01-s"})
    assert (row["status"], row["unseated_hours"], has_plan(row)) == ("partial", 1, True)
    assert as_text([row]).splitlines()[1].split()[:3] == ["s", "partial", "740"]


def test_a_long_cause_is_short_in_its_row_and_whole_in_a_file():
    error = NoPlanError((f"fact {n}" for n in range(40)), True, ("Open a box.",))
    results, folders = {"s": error}, {"s": "01-s"}
    (row,) = compare(results, folders)
    assert row["cause"].splitlines()[2:] == ["  fact 1", "The whole of it is in causes/01-s.txt."]
    assert files_of(results, folders) == {"causes": {"01-s.txt": f"{error}\n".encode()}}
