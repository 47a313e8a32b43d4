"""Headings whose meaning depends on which others a table has: `Fecha`, `Desde` and `Hasta`."""

from minga.ingest.columns import COLUMNS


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
        as_dates = {"start": "first_date", "end": "last_date"}
        instead.update({"date": "first_date"} if "date" in meanings else as_dates)
    return [instead.get(meaning, meaning) for meaning in meanings]
