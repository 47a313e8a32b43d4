import zipfile

import pytest

from minga.files import MAX_FILE_MB
from minga.ingest.readers import limits
from tests.minga.ingest.sheets import write


@pytest.mark.parametrize(
    ("table", "top", "row", "most"),
    [
        ("availability", "doctor,Mon", "D{},8-9", limits.MAX_DOCTORS),
        ("boxes", "box,corridor", "B{},A", limits.MAX_BOXES),
    ],
)
def test_too_many_doctors_or_boxes(refused, table, top, row, most):
    (problem,) = refused(**{table: "\n".join([top, *map(row.format, range(most + 1))])})
    assert f"the limit is {most:,}" in problem.message


def test_a_large_file(refused, folder):
    path = folder()
    with (path / "boxes.csv").open("ab") as file:
        file.truncate(MAX_FILE_MB * 1_000_000 + 1)
    assert "larger than 50 MB" in str(refused(path)[0])


def test_a_small_workbook_that_unpacks_to_a_large_one(refused, folder):
    path = folder(boxes=None)
    with zipfile.ZipFile(path / "boxes.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("sheet.xml", bytes(limits.MAX_UNPACKED_MB * 1_000_000 + 1))
    assert "unpacks to more than 100 MB" in str(refused(path)[0])


def test_a_whole_sheet_merged_into_one_cell(refused, folder, tmp_path):
    path = folder(boxes=None)
    write(tmp_path / "small.xlsx", [["box"]], merged=[(0, 1, 0, 1)])
    with (
        zipfile.ZipFile(tmp_path / "small.xlsx") as small,
        zipfile.ZipFile(path / "boxes.xlsx", "w") as large,
    ):
        for name in small.namelist():
            large.writestr(name, small.read(name).replace(b"A1:B2", b"A1:XFD1048576"))
    assert "more than 5,000,000 cells" in str(refused(path)[0])


def test_a_campus_with_a_column_that_is_empty_for_a_thousand_rows(read):
    shifts = (f"{n:04},Piel,Mon,8,9,{'no' * (n >= 1000)}" for n in range(1300))
    hospital = read(
        availability="\n".join(["doctor,specialty,day,start,end,procedures", *shifts]),
        boxes="\n".join(["box,corridor", *(f"{n},{n // 20}" for n in range(800))]),
        doctors=None,
    ).hospital
    closed = [doctor.name for doctor in hospital.doctors if doctor.workdays[0].no_procedures]
    assert closed == [str(n) for n in range(1000, 1300)]
    assert (hospital.doctors[0].name, len(hospital.boxes)) == ("0000", 800)
