import pytest

from minga.files.csv_text import guard, unguard, write_csv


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
