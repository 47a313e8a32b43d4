from datetime import date

import pytest
from pydantic import TypeAdapter

from minga.domain import (
    EVERY_DATE,
    EVERY_WEEK,
    Doctor,
    Hospital,
    Recurrence,
    Seat,
    Workday,
    box_groups,
    busiest_groups,
    list_periods,
    merge_workdays,
)

MON, TUE, FRI = 0, 1, 4
ODD, EVEN = Recurrence("odd"), Recurrence("even")
TO_JUNE = Recurrence(last_date=date(2027, 6, 30))
FROM_JULY = Recurrence(first_date=date(2027, 7, 1))


def days_of(recurrence, day, year, month):
    return [when.day for when in recurrence.dates(day, year) if when.month == month]


def test_odd_weeks_follow_each_other_after_a_53rd():
    """1 January 2027 is in week 53 of 2026."""
    assert days_of(ODD, FRI, 2027, 1) == [1, 8, 22]
    assert (ODD.share(FRI, 2027), EVEN.share(FRI, 2027)) == (27 / 53, 26 / 53)


def test_a_leap_day_is_a_fifth_and_a_last():
    listed = ("4th", "5th", "last", "1st|3rd")
    assert [days_of(Recurrence(w), TUE, 2028, 2) for w in listed] == [[22], [29], [29], [1, 15]]


def test_a_step_counts_from_the_first_weekday_even_in_an_earlier_year():
    every_third = Recurrence("every 3 weeks", date(2026, 12, 16), date(2027, 2, 1))
    assert every_third.dates(MON, 2027) == [date(2027, 1, 11), date(2027, 2, 1)]


def test_weeks_have_one_spelling():
    written = ("Last, 1st", "every 1 week", "1st|2nd|3rd|4th|last", " ODD ")
    assert [Recurrence(text).weeks for text in written] == ["1st|last", "every", "every", "odd"]


@pytest.mark.parametrize("weeks", ["", "6th", "every 0 weeks", "every 2 weeks", "odd|1st"])
def test_weeks_that_make_no_sense_are_refused(weeks):
    with pytest.raises(ValueError, match="weeks"):
        Recurrence(weeks)


def test_only_the_largest_sets_of_rows_are_busiest():
    assert busiest_groups([EVERY_DATE]) == [EVERY_DATE]
    assert busiest_groups([EVERY_DATE, 0b0011, 0b0110, 0b1000]) == [0b0010, 0b1000]


def test_plain_values_are_stored_without_dates():
    plain = Hospital((Doctor("D", "Eye", (Workday(MON, (16,)),)),), (), ())
    assert plain.in_year(2027) is plain
    stored = str(TypeAdapter(Hospital).dump_python(plain))
    assert "year" not in stored and "recurrence" not in stored
    adapter, seat = TypeAdapter(Seat), Seat("D", MON, "A", (16,), recurrence=TO_JUNE)
    assert adapter.dump_python(seat)["recurrence"]["last_date"] == "2027-06-30"
    assert adapter.validate_python(adapter.dump_python(seat)) == seat


def test_merged_rows_book_each_block_of_each_date_once():
    rows = [
        Workday(MON, (16, 17), (), TO_JUNE),
        Workday(MON, (17, 18), (), ODD),
        Workday(MON, (18, 19), (), Recurrence("1st")),
        Workday(MON, (20,), (), Recurrence(last_date=date(2026, 5, 1))),
    ]

    def booked(workdays):
        return [(d, b) for w in workdays for d in w.recurrence.dates(MON, 2027) for b in w.blocks]

    assert sorted(booked(merge_workdays(rows, 2027))) == sorted(set(booked(rows)))


def test_rows_share_a_box_through_a_third_that_meets_both():
    odd, even, weekly = (Workday(MON, (n,), (), r) for n, r in enumerate((ODD, EVEN, EVERY_WEEK)))
    apart, joined = (odd, even), (odd, even, weekly, Workday(TUE, (1,)))
    assert box_groups(Doctor("D", "Eye", apart), apart, 2027) == [0, 1]
    assert box_groups(Doctor("D", "Eye", joined), joined, 2027) == [0, 0, 0, 1]


def test_each_period_has_the_procedures_that_it_has_room_for():
    rows = Workday(MON, (16,)), Workday(TUE, (16, 17), (), FROM_JULY), Workday(FRI, (9,), (), ODD)
    periods = list_periods(Doctor("D", "Eye", rows, procedure_blocks=2), 2027)
    assert [([(w.day, w.recurrence) for w in p.workdays], p.procedure_blocks) for p in periods] == [
        ([(MON, TO_JUNE)], 1),
        ([(MON, FROM_JULY), (TUE, FROM_JULY)], 2),
        ([(FRI, ODD)], 0),
    ]


def test_rows_that_begin_in_one_week_begin_one_period():
    rows = tuple(Workday(d, (16,), (), Recurrence(first_date=date(2027, 3, 1 + d))) for d in (0, 4))
    (period,) = list_periods(Doctor("D", "Eye", rows, procedure_blocks=1), 2027)
    assert [row.recurrence.first_date for row in period.workdays] == [date(2027, 3, 1)] * 2
