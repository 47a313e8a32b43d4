"""Reads the specialty and the shift that someone asks about, in the words that the tables allow."""

from collections.abc import Sequence
from datetime import date

from minga.domain import DAYS, Hospital, Recurrence, covering
from minga.errors import UsageError
from minga.ingest.columns import cells, language_of
from minga.ingest.columns.weeks import parse_weeks
from minga.ingest.names import did_you_mean, fold
from minga.params import Params
from minga.translation import as_message, message


def read_specialty(text: str, hospital: Hospital) -> str:
    """Find the hospital's spelling of a specialty. Raises UsageError if it has none such."""
    names = {fold(specialty.name): specialty.name for specialty in hospital.specialties}
    if fold(text) not in names:
        hint = did_you_mean(text, names.values())
        raise UsageError(message("The plan has no specialty {text!r}.{hint}", text=text, hint=hint))
    return names[fold(text)]


def read_recurrence(weeks: str, first_date: str, last_date: str) -> Recurrence:
    """Read the weeks of a shift, and its ISO dates, which may be blank. Raises UsageError."""
    ends = []
    for text in (first_date, last_date):
        try:
            ends.append(date.fromisoformat(text) if text else None)
        except ValueError:
            advice = message("is not a date. Write it as YYYY-MM-DD.")
            raise UsageError(f"{text!r} " + advice) from None
    try:
        return Recurrence(parse_weeks(weeks), *ends)
    except cells.CellError as error:
        raise UsageError(f"{weeks!r}: " + as_message(error)) from None
    except ValueError as error:
        raise UsageError(as_message(error) + ".") from None


def read_hours(words: Sequence[str]) -> tuple[int, int]:
    """Read a start and an end, as minutes from midnight. Raises UsageError."""
    try:
        start, end = map(cells.time_of_day, words)
        if not start < (end := cells.as_end(start, end)) <= cells.DAY_SECONDS:
            raise cells.CellError(message("it must end after it starts, and by 24:00."))
    except cells.CellError as error:
        raise UsageError(" ".join(words) + ": " + as_message(error)) from None
    return start // 60, -(-end // 60)


def read_shift(words: Sequence[str], params: Params) -> tuple[int, range]:
    """Read a day and its blocks from `Tue 09:00 13:00` or `martes 9:00-13:00`.

    Times off the grid widen to whole blocks. Raises UsageError.
    """
    day, *times = " ".join(words).split() or [""]
    try:
        name = cells.word_of(language_of(params.aliases).days, "days")(day)
        hours = " ".join(times)
        start, end = cells.time_range(hours if cells.is_range(hours) else " - ".join(times))
        end = cells.as_end(start, end)
        if not start < end <= cells.DAY_SECONDS:
            raise cells.CellError(message("it must end after it starts, and by 24:00."))
    except cells.CellError as error:
        shift = " ".join(words)
        raise UsageError(
            message("{shift!r} is no shift like Tue 09:00 13:00: {error}", shift=shift, error=error)
        ) from None
    length = 60 * params.week.block_minutes
    return DAYS.index(name), covering(start, end, length)
