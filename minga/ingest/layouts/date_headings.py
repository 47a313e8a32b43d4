"""Headings whose meaning depends on the rest of their table: `Fecha`, `Desde` and `Hasta`."""

from dataclasses import replace
from itertools import islice

from minga.ingest.columns import COLUMNS, Language, Vocabulary
from minga.ingest.layouts.dated_days import written_date

_AS_DATES = {"start": "first_date", "end": "last_date"}
_ROWS_SEARCHED = 30


def with_dates_settled(meanings: list[str | None], table: str) -> list[str | None]:
    """Give a row's headings the meanings that they have together.

    With no column of days, `date` is that column. In a table of absences or closures with no
    `first_date`, that is `date`, or else `from`, which makes `to` the last date.
    """
    columns = COLUMNS[table]
    instead: dict[str | None, str] = {}
    if "day" in columns:
        instead = {} if "day" in meanings else {"date": "day"}
    elif "first_date" in columns and "first_date" not in meanings:
        instead.update({"date": "first_date"} if "date" in meanings else _AS_DATES)
    return [instead.get(meaning, meaning) for meaning in meanings]


def with_date_spans(language: Language, rows: list[list[str]]) -> Language:
    """Take `from` and `to` as a timetable's first and last date, where they head mostly dates."""
    spans = {}
    for index, row in enumerate(rows[:_ROWS_SEARCHED]):
        for place, title in enumerate(row):
            if column := title and _AS_DATES.get(language.headings.meaning(title) or ""):
                below = ("".join(lower[place : place + 1]).strip() for lower in rows[index + 1 :])
                cells = list(islice(filter(None, below), _ROWS_SEARCHED))
                if 2 * sum(_is_date(cell, language) for cell in cells) > len(cells):
                    spans[Vocabulary.key(title)] = column
    if not spans:
        return language
    headings = language.headings.with_aliases(spans | language.headings.aliases)
    return replace(language, headings=headings)


def _is_date(text: str, language: Language) -> bool:
    """Tell whether a cell is a date. A spreadsheet puts a bare time of day in 1899 or 1900."""
    written = written_date(text, language.days)
    return bool(written and written.year and written.year > 1900)
