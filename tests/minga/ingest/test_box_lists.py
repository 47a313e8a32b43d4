"""Lists of boxes that count them, or place them in wings."""

import pytest

from minga.ingest.advice import settings_in

COUNTED = "box,corridor,number of rooms\n"


def names(found):
    return [box.name for box in found.hospital.boxes]


def test_a_count_makes_numbered_boxes_and_a_total_makes_none(read):
    found = read(boxes=COUNTED + "Eyes,A,2\nEyes,B,1\nSkin,A,\nEars,B,0\n,,4")
    assert [(box.name, box.corridor) for box in found.hospital.boxes] == [
        ("Eyes 1", "A"),
        ("Eyes 2", "A"),
        ("Eyes 3", "B"),
        ("Skin", "A"),
    ]
    (warning,) = found.warnings
    assert warning.rows == (6,) and "total" in warning.message


@pytest.mark.parametrize("count", ["1.5", "-1", "some", "1e9"])
def test_a_bad_count_is_refused_in_its_own_row(refused, count):
    (problem,) = refused(boxes=COUNTED + f"Eyes,A,3\nSkin,A,{count}")
    assert (problem.rows, problem.column, problem.value) == ((3,), "number of rooms", count)


@pytest.mark.parametrize("count", [0, 4000])
def test_counts_of_nothing_or_past_the_limit_are_refused(refused, count):
    (problem,) = refused(boxes=COUNTED + f"Eyes,A,{count}\nSkin,A,{count}")
    assert f"add up to {2 * count:,} boxes" in problem.message


@pytest.mark.parametrize(
    ("table", "before", "after"),
    [
        (COUNTED + "Eyes,A,1\nClosed for works,A,1", ["Closed for works", "Eyes"], ["Eyes"]),
        ("box,corridor,Qty\nEyes,A,2", ["Eyes"], ["Eyes 1", "Eyes 2"]),
        ("id,Nº,corridor\n1,12,A\n2,14,A", ["1", "2"], ["12", "14"]),
    ],
)
def test_a_doubtful_reading_shows_the_setting_that_changes_it(read, table, before, after):
    found = read(boxes=table)
    (tables,) = filter(None, (settings_in(warning.message) for warning in found.warnings))
    assert names(found) == before
    assert names(read(boxes=table, settings={"tables": tables})) == after


def test_each_floor_of_a_wing_is_a_corridor(read):
    found = read(boxes="box,wing,floor\nX,N,1\nY,N,2.0\nZ,S,1")
    assert [box.corridor for box in found.hospital.boxes] == ["N 1", "N 2", "S"]


def test_a_corridor_on_two_floors_is_refused_with_the_lines_that_part_it(read, refused):
    table = "box,pasillo,piso\nX,N,1\nY,N,2"
    (problem,) = refused(boxes=table)
    assert "corridor: [pasillo, piso]" in problem.message
    tables = {"boxes": {"columns": {"corridor": ["pasillo", "piso"]}}}
    found = read(boxes=table, settings={"tables": tables})
    assert [box.corridor for box in found.hospital.boxes] == ["N 1", "N 2"]
