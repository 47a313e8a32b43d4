"""An implausible shift is read the plausible way with a warning, or refused."""

import pytest

from minga.domain import clock
from minga.ingest.tables.shift_times import settle_times
from minga.params import WeekParams

NIGHTS = WeekParams(start="00:00", end="24:00")


def settle(*ranges, week=None):
    return settle_times({n: {"hours": r} for n, r in enumerate(ranges)}, week or WeekParams())


def first(settled):
    return "-".join(clock(seconds // 60) for seconds in settled.times[0])


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("1:30-5:00", "13:30-17:00"),
        ("02:00-04:30", "14:00-16:30"),
        ("5 a 8", "17:00-20:00"),
        ("9-5", "09:00-17:00"),
        ("12:00-1:30", "12:00-13:30"),
        ("9 am - 1", "09:00-13:00"),
        ("2 pm - 8", "14:00-20:00"),
        ("2 - 5 pm", "14:00-17:00"),
        ("2:00 a 17:00", "14:00-17:00"),
        ("8:00 am - 12:00 am", "08:00-12:00"),
        ("9 a.m. a 12:30 a.m.", "09:00-12:30"),
        ("12:00 am - 4:00 pm", "12:00-16:00"),
        ("de 3 a 6 de la tarde", "15:00-18:00"),
    ],
)
def test_the_plausible_reading_is_taken_and_warned_of(written, read):
    settled = settle(written)
    assert first(settled) == read
    assert read.replace("-", "–") in settled.warnings[0]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        *(
            (f"8 a {noon}", "08:00-12:00")
            for noon in ("12 m", "12:00 m.", "12md", "12 M.D.", "12 n", "12 noon", "mediodía")
        ),
        ("8h ao meio-dia", "08:00-12:00"),
        ("noon to 3pm", "12:00-15:00"),
        ("11 - 2 pm", "11:00-14:00"),
        ("8 - 8 pm", "08:00-20:00"),
        ("14:00 pm - 17:00 pm", "14:00-17:00"),
        ("8a-12p", "08:00-12:00"),
        ("0800-1230", "08:00-12:30"),
        ("das 8h às 11h30min", "08:00-11:30"),
        ("de las 8 hasta las 10", "08:00-10:00"),
        ("8 pm - 12 am", "20:00-24:00"),
        ("8 pm to midnight", "20:00-24:00"),
        ("06:00-16:00", "06:00-16:00"),
        ("5:30-12:00", "05:30-12:00"),
        ("08.50-12.50", "08:50-12:50"),
    ],
)
def test_what_is_plain_needs_no_warning(written, read):
    settled = settle(written)
    assert (first(settled), settled.warnings) == (read, {})


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("2 am - 5 am", "starts at night, at 02:00"),
        ("0:30-4:00", "starts at night"),
        ("07:00-22:00", "lasts 15 hours"),
        ("08:00-00:00", "lasts 16 hours"),
    ],
)
def test_nights_and_long_shifts_are_refused_unless_the_week_covers_them(written, cause):
    (advice,) = settle(written).faults.values()
    assert cause in advice and 'week: {start: "00:00"' in advice
    assert not settle(written, week=NIGHTS).faults


def test_a_week_that_covers_the_night_reads_it_as_written():
    assert first(settle("1:30-5:00", week=NIGHTS)) == "01:30-05:00"


def test_a_timetable_that_runs_round_the_clock_is_read_as_written():
    others = [f"{hour}:00-{hour + 1}:00" for hour in (0, 1, 3, 4, 14)]
    assert first(settle("2:00-5:00", *others)) == "02:00-05:00"
    assert first(settle("2:00-5:00", *others[1:])) == "14:00-17:00"


@pytest.mark.parametrize("written", ["20:00-08:00", "18:00-07:00", "14:00-5:00", "9:00-8:00"])
def test_a_night_duty_is_not_turned_into_a_clinic(refused, written):
    (problem,) = refused(availability=f"doctor,day,hours\nAna,Mon,{written}")
    assert "after the start" in problem.message


def test_half_of_a_hundred_is_minutes_only_where_other_times_show_it():
    (advice,) = settle("8.50-12.50").faults.values()
    assert advice.startswith("8.50 and 12.50 could be")
    assert first(settle("8.50-12.50", "9.30-11.00")) == "08:50-12:50"
