import pytest

from minga.errors import UsageError
from minga.tasks.archive import read_files
from minga.tasks.scenarios.output import folder_names, lock_output, write_results

PLAN = {"plan/agenda.csv": b"agenda", "report/summary.json": b"{}"}


def test_any_names_get_distinct_plain_folders():
    names = ["a/b", "A/B", "../..", "CON", "Año 2028", "病院", "x" * 300]
    expected = ["01-a-b", "02-a-b", "03", "04-con", "05-ano-2028", "06", "07-" + "x" * 40]
    assert list(folder_names(names).values()) == expected


def test_a_rerun_removes_only_what_minga_wrote(tmp_path):
    write_results(tmp_path, {"01-a": PLAN, "02-b": PLAN, "03-c": PLAN}, b"first")
    theirs = {"notes.txt": b"1", "01-a/notes.txt": b"2", "02-b/plan/agenda.csv": b"edited"}
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    write_results(tmp_path, {"01-a": {"plan/agenda.csv": b"new"}}, b"second")
    ours = {"01-a/plan/agenda.csv": b"new", "comparison.csv": b"second"}
    assert read_files(tmp_path, ".") == theirs | ours
    assert not (tmp_path / "03-c").exists()


@pytest.mark.parametrize("name", ["comparison.csv", "01-a/plan/agenda.csv", "02-b"])
def test_someones_file_in_the_way_stops_all_writing(tmp_path, name):
    write_results(tmp_path, {"01-a": PLAN}, b"first")
    (tmp_path / name).write_bytes(b"mine")
    before = read_files(tmp_path, ".")
    with pytest.raises(UsageError, match=name):
        write_results(tmp_path, {"01-a": PLAN, "02-b": PLAN}, b"second")
    assert read_files(tmp_path, ".") == before


def test_the_folder_is_neither_the_plans_nor_another_runs(tmp_path):
    with (
        pytest.raises(UsageError, match="data/plan"),
        lock_output(tmp_path / "data/plan/x", [tmp_path]),
    ):
        pass
    with (
        lock_output(tmp_path, []),
        pytest.raises(UsageError, match="Another"),
        lock_output(tmp_path, []),
    ):
        pass
