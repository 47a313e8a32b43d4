import csv
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from minga.files.csv_text import guard, read_own_csv, unguard, write_csv


@pytest.mark.parametrize("text", ["=1+1", "+56 2", "-A1", "-1+2", "@home", " =1", "\tx", "'=1"])
def test_a_formula_is_guarded_and_comes_back(text):
    assert guard(text) == "'" + text
    assert unguard(guard(text)) == text


@pytest.mark.parametrize("text", ["", "Pérez", "O'Higgins", "'t Hart", "2A-01", "-1", "'"])
def test_other_text_is_left_alone(text):
    assert guard(text) == unguard(text) == text


def test_the_bytes_of_a_file(tmp_path):
    write_csv(tmp_path / "t.csv", ["name", "n"], [["Núñez, A", -1.5], ["=A1", None]])
    assert (tmp_path / "t.csv").read_bytes() == '\ufeffname,n\n"Núñez, A",-1.5\n\'=A1,\n'.encode()


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(st.text("a1;,=+-@'\" \n", max_size=7), min_size=2, max_size=2), st.sampled_from(",;")
)
@example(["Ana;=1+1;", 'a;"=1"'], ",")
@example(["-1", "a,=1"], ";")
def test_no_separator_uncovers_a_formula_and_the_text_comes_back(tmp_path_factory, row, separator):
    path = tmp_path_factory.getbasetemp() / "guarded.csv"
    write_csv(path, ["a", "b"], [row], separator)
    assert read_own_csv(path) == [dict(zip("ab", row, strict=True))]
    for split_on in ",;":
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for line in csv.reader(file, delimiter=split_on) for cell in line]
        assert [c for c in cells if re.match(r"(?!-1+$)\s*[=+\-@]", c)] == []


def test_semicolons_come_with_decimal_commas(tmp_path):
    write_csv(tmp_path / "t.csv", ["name", "n"], [["Núñez, A", 1.5], ["a;b", 2]], ";")
    assert (tmp_path / "t.csv").read_text("utf-8-sig") == 'name;n\nNúñez, A;1,5\n"a;b";2\n'
