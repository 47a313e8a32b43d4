import pytest

from minga.ingest.columns import cells


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("8:00", 480),
        ("08:00:00", 480),
        ("8", 480),
        ("8.30", 510),
        ("8h30", 510),
        ("08:30 hrs.", 510),
        ("2:30 p. m.", 870),
        ("12:15 AM", 15),
        ("12 pm", 720),
        ("24:00", 1440),
        ("1899-12-31 08:30:00", 510),
    ],
)
def test_times(text, minutes):
    assert cells.time_of_day(text) == minutes * 60


@pytest.mark.parametrize("text", ["8.5", "0.375", "8:60", "830", "14:00 am", "2024-03-01", "-8"])
def test_unclear_times_are_refused(text):
    with pytest.raises(cells.CellError, match="HH:MM"):
        cells.time_of_day(text)


@pytest.mark.parametrize("text", ["13:00 a 18:00", "13:00 A 18:00", "13.00–18.00", "1pm to 6pm"])
def test_ranges(text):
    assert cells.time_range(text) == (13 * 3600, 18 * 3600)


@pytest.mark.parametrize("text", ["08.00 - hasta terminar", "8:00", "8-10, 11-12"])
def test_unclear_ranges_are_refused(text):
    with pytest.raises(cells.CellError):
        cells.time_range(text)


@pytest.mark.parametrize("between", [" ", ", ", ",", ";", " / ", " y ", " and ", " & "])
@pytest.mark.parametrize(
    "ranges", [("08.00 - 12.00", "14.00 - 16.00"), ("8h-12h", "2 pm a 4 p. m.")]
)
def test_several_ranges_in_a_cell(between, ranges):
    found = map(cells.time_range, cells.split_ranges(between.join(ranges)))
    assert [(start / 3600, end / 3600) for start, end in found] == [(8, 12), (14, 16)]
