"""Headings whose meaning depends on the rest of their table: `Fecha`, `Desde` and `Hasta`."""

import re
from dataclasses import replace

from minga.ingest.columns import COLUMNS, Language, Vocabulary

_AS_DATES = {"start": "first_date", "end": "last_date"}
_ROWS_SEARCHED = 30
_DATE_ALONE = re.compile(
    r"(?!1899|1900)(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d"
    r"|\d\d? (de )?[^\W\d]+ (de )?\d{4})([ T]00:00(:00)?)?"
)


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
    """Take `from` and `to` as a timetable's first and last date, where they head dates alone."""
    spans = {}
    for index, row in enumerate(rows[:_ROWS_SEARCHED]):
        for place, title in enumerate(row):
            if column := title and _AS_DATES.get(language.headings.meaning(title) or ""):
                below = ("".join(lower[place : place + 1]).strip() for lower in rows[index + 1 :])
                first = next(filter(None, below), "")
                if _DATE_ALONE.fullmatch(first):
                    spans[Vocabulary.key(title)] = column
    if not spans:
        return language
    headings = language.headings.with_aliases(spans | language.headings.aliases)
    return replace(language, headings=headings)
