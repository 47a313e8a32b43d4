"""Real timetables, read in place, with invented boxes. San Isidro's is in test_api.py."""

import csv
import shutil

import pytest

import minga
from minga.errors import NoPlanError
from minga.files.csv_text import write_csv
from tests.build import SAMPLE

OUTSIDE = SAMPLE.parents[2] / "shared" / "outside"
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not OUTSIDE.exists(), reason="real timetables are not in Minga"),
]

INDONESIAN = {
    "headings": {
        "nama": "doctor",
        "poli": "specialty",
        "hari": "day",
        "jam_mulai": "start",
        "jam_selesai": "end",
    },
    "days": {
        "Senin": "Mon",
        "Selasa": "Tue",
        "Rabu": "Wed",
        "Kamis": "Thu",
        "Jumat": "Fri",
        "Sabtu": "Sat",
    },
}


def with_boxes(folder, timetable, boxes):
    """Corridors of nine."""
    shutil.copyfile(OUTSIDE / timetable, folder / "availability.csv")
    rows = ((f"B{number:02}", f"C{number // 9}") for number in range(boxes))
    write_csv(folder / "boxes.csv", ("box", "corridor"), rows)
    return folder


def rows_of(timetable):
    with (OUTSIDE / timetable).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def half_hours(timetable, *columns):
    """The doctors' available half-hours, counted without Minga's reader."""
    found = set()
    for row in rows_of(timetable):
        doctor, day, *times = (row[column] for column in columns)
        start, end = (int(time[:2]) * 60 + int(time[3:5]) for time in times)
        found |= {(doctor, day, minute // 30) for minute in range(start, end)}
    return len(found)


def test_manado_is_planned_with_fewer_boxes_than_specialties(tmp_path):
    folder = with_boxes(tmp_path, "manado.csv", 27)
    settings = {"aliases": INDONESIAN, "solver": {"effort": "quick"}}
    with pytest.raises(NoPlanError, match=r"28 specialties .* \(quota\)"):
        minga.plan(folder, minga.Params(**settings))
    summary = minga.plan(folder, minga.Params(**settings, quotas={"min_boxes": 0})).summary
    assert (summary["counts"]["doctors"], summary["counts"]["specialties"]) == (69, 28)
    blocks = half_hours("manado.csv", "nama", "hari", "jam_mulai", "jam_selesai")
    assert sum(summary["match_hours"].values()) == blocks / 2


def test_taiwan_is_planned_in_as_many_boxes_as_it_has_rooms(tmp_path):
    rooms = {row["room"] for row in rows_of("taiwan.csv")}
    folder = with_boxes(tmp_path, "taiwan.csv", len(rooms))
    summary = minga.plan(folder, minga.Params(solver={"effort": "quick"})).summary
    blocks = half_hours("taiwan.csv", "doctor", "day", "start", "end")
    assert sum(summary["match_hours"].values()) == blocks / 2
    assert summary["one_box_all_week"]["out_of"] == 67
