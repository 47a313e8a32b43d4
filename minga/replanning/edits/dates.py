"""How a workbook states the weeks in which a shift occurs, for writing and for reading back."""

from datetime import date

from minga.domain import Recurrence
from minga.translation import message

TAKEN = "×"
"""In a grid: another row of the box holds this time, on some of this row's dates."""


def describe_weeks(weeks: str) -> str:
    """Word a recurrence's `weeks` as a message, such as "odd weeks". `parse_weeks` reads it."""
    if weeks == "every":
        return message("every week")
    recurrence = Recurrence(weeks, date.min)
    if recurrence.step > 1:
        return message("every {n} weeks", n=recurrence.step)
    return Recurrence(weeks).describe()
