"""Invented timetables, each in a form that the first release misread or refused."""

import csv
from pathlib import Path

import pytest

from minga.errors import InputError
from tests.minga.ingest.sheets import shifts_of

CASES = Path(__file__).parents[2] / "fixtures" / "timetables"
REFUSED = {
    "decimal-hours": ("row 2", "8.50 and 12.50", "decimal"),
    "open-end": ("hasta terminar", "open_end:"),
    "sessions": ("column Turno", "Mañana and Tarde", "sessions:"),
}
READ = {
    "capitals-mojibake": (["D01", "D02"], "row 3: a wrong encoding"),
    "hidden": (["D01", "D02"], "row 3: this row is hidden, and was read"),
    "inactive-rows": (["D01", "D02"], "row 3, column Estado, value 'Inactivo'"),
    "room-column": (["D01", "D02"], None),
    "row-id-as-doctor": (["D01", "D02"], "not read: id."),
    "struck-through": (["D01", "D02"], "row 3: text here is struck through"),
    "surname-column": (["N01 S01", "N01 S02"], None),
    "team-name-merged": (["TEAM 1"], "TEAM 1 (12 hours written, 5 kept)"),
}


@pytest.mark.parametrize("case", sorted(p.name for p in CASES.iterdir() if p.name not in REFUSED))
def test_what_is_plain_is_read(read, case):
    ingested = read(CASES / case / "raw")
    if case in READ:
        doctors, warning = READ[case]
        assert [doctor.name for doctor in ingested.hospital.doctors] == doctors
        assert (
            warning in "\n".join(map(str, ingested.warnings)) if warning else not ingested.warnings
        )
    else:
        _, *rows = csv.reader((CASES / case / "expected.csv").read_text("utf-8").splitlines())
        assert shifts_of(ingested) == sorted(map(tuple, rows))


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_unclear_is_refused_by_name(read, case):
    with pytest.raises(InputError) as caught:
        read(CASES / case / "raw")
    assert [part for part in REFUSED[case] if part not in str(caught.value)] == []


def test_damaged_capitals_leave_one_specialty(read):
    assert len(read(CASES / "capitals-mojibake" / "raw").hospital.specialties) == 1


def test_the_room_of_today_is_read(read):
    assert [use.box for use in read(CASES / "room-column" / "raw").allocation.uses] == ["B1", "B3"]
