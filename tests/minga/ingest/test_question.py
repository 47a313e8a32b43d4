from datetime import date

import pytest

from minga.domain import EVERY_WEEK, Recurrence
from minga.errors import UsageError
from minga.ingest import read_recurrence


def test_the_weeks_of_a_question_are_read_as_those_of_the_tables():
    assert read_recurrence("every", "", "") == EVERY_WEEK
    assert read_recurrence("1° y 3°", "2027-03-01", "") == Recurrence("1st|3rd", date(2027, 3, 1))


@pytest.mark.parametrize(
    ("weeks", "first", "advice"),
    [("x", "", "write every, odd"), ("quincenal", "", "first_date"), ("odd", "1/3", "YYYY-MM-DD")],
)
def test_a_question_with_unclear_dates_is_refused(weeks, first, advice):
    with pytest.raises(UsageError, match=advice):
        read_recurrence(weeks, first, "")
