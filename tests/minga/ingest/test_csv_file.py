import subprocess
import sys

import pytest

from minga.errors import InputError
from minga.ingest.readers import read_csv_sheet


def is_heading(cell):
    return cell in ("doctor", "box")


@pytest.fixture
def grid(tmp_path):
    def read(data):
        (tmp_path / "plan.csv").write_bytes(data)
        return read_csv_sheet(tmp_path / "plan.csv", is_heading).rows

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_encodings_and_delimiters(grid, encoding, delimiter):
    text = "doctor,box\r\n\r\n Muñoz ,007\r\n".replace(",", delimiter)
    assert grid(text.encode(encoding)) == [["doctor", "box"], [], ["Muñoz", "007"]]


def test_commas_in_names_do_not_hide_semicolons(grid):
    assert grid(b"doctor;box\nSoto, Ana, MD;A1\n")[1] == ["Soto, Ana, MD", "A1"]


def test_rows_are_numbered_as_excel_shows_them(grid):
    assert grid(b'sep=;\n"a\nb";c\nd;e\n') == [["a b", "c"], ["d", "e"]]


@pytest.mark.parametrize(
    "data",
    [
        "Cardiología".encode("cp850"),
        "Cardiología".encode("mac_roman"),
        "Кардиология".encode("cp1251"),
        "Cardiología,".encode() + "Urología".encode("cp1252"),
    ],
)
def test_other_encodings_are_refused(grid, data):
    with pytest.raises(InputError, match="Save it as CSV UTF-8"):
        grid(data)


def test_an_open_quote_does_not_swallow_rows(grid):
    with pytest.raises(InputError, match=r"plan\.csv, row 2: .*stray"):
        grid(b'doctor,box\n"Ana,A1\nLuis,A2\n')


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"plan\.csv: cannot be read"):
        read_csv_sheet(tmp_path / "plan.csv", is_heading)


def test_reading_a_grid_does_not_load_the_table_libraries():
    libraries = {"polars", "pandera", "openpyxl"}
    code = f"import sys, minga.ingest.readers; print({libraries} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
