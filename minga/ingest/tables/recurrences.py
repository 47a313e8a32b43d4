"""The dates on which each row of availability occurs."""

from collections.abc import Iterable
from datetime import date
from itertools import combinations, groupby

from minga.domain import DAYS, EVERY_WEEK, Recurrence
from minga.ingest.columns import Row
from minga.ingest.columns.cells import HOUR
from minga.ingest.findings import Findings, HoursSetAside
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import message

DATE_COLUMNS = ("weeks", "first_date", "last_date", "date")


def recurrence_of(row: Row) -> Recurrence:
    """Make the recurrence of a row whose cells are valid."""
    if row["date"]:
        return Recurrence.on(date.fromisoformat(row["date"]))
    ends = [row[name] and date.fromisoformat(row[name]) for name in ("first_date", "last_date")]
    return Recurrence(row["weeks"] or "every", *ends) if row["weeks"] or any(ends) else EVERY_WEEK


def dates_of(row: Row, year: int) -> int:
    """Give the date mask of a row whose cells are valid."""
    return recurrence_of(row).mask(DAYS.index(row["day"]), year)


def rows_in_year(table: ParsedTable, rows: list[Row], year: int, findings: Findings) -> list[Row]:
    """Leave out the rows that have no date in a year, and warn of all dates outside it."""
    kept = [row for row in rows if dates_of(row, year)]
    if outside := [row for row in rows if not dates_of(row, year)]:
        numbers = [row["row"] for row in outside]
        if not kept and not table.faults:
            advice = message(
                "no row has a date in {year}. Change `year` in params.yaml, or the dates.",
                year=year,
            )
            findings.errors.append(table.problem(advice, ()))
        problem = table.problem(no_date_in(year), numbers)
        findings.warnings.append(problem)
        hours = sum(row["end"] - row["start"] for row in outside) / HOUR
        reason = message("no date in {year}", year=year)
        aside = HoursSetAside(problem.file, reason, problem.rows, hours)
        findings.account.leave_out(aside, len(outside))
    warn_of_dates_outside(table, kept, year, findings)
    _warn_of_overlaps(table, kept, year, findings)
    return kept


def no_date_in(year: int) -> str:
    """Say that some rows fall wholly outside a year."""
    return message("rows with no date in {year} were left out.", year=year)


def warn_of_dates_outside(
    table: ParsedTable, rows: Iterable[Row], year: int, findings: Findings
) -> None:
    """Warn of the rows that begin before a year, or end after it."""
    ends = ((row["row"], row[name]) for row in rows for name in ("first_date", "last_date"))
    if numbers := [number for number, end in ends if end and int(end[:4]) != year]:
        advice = message("the dates outside {year} were left out.", year=year)
        findings.warnings.append(table.problem(advice, numbers))


def _warn_of_overlaps(table: ParsedTable, rows: list[Row], year: int, findings: Findings) -> None:
    """Warn of rows that overlap on some dates only. `count_hours` tells of those alike in dates."""
    numbers = []
    for _, day in groupby(rows, lambda row: (row["doctor"], row["day"])):
        dated = [(row, recurrence_of(row), dates_of(row, year)) for row in day]
        if len({recurrence for _, recurrence, _ in dated}) > 1:
            for (one, weeks, dates), (other, other_weeks, more) in combinations(dated, 2):
                if dates & more and other["start"] < one["end"] and weeks != other_weeks:
                    numbers += [one["row"], other["row"]]
    if numbers:
        advice = message("overlapping rows of one doctor were merged on the dates that they share.")
        findings.warnings.append(table.problem(advice, numbers))
