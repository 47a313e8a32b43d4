"""Absences and closures, from their tables."""

from collections.abc import Iterator
from datetime import date

from minga.domain import Absence, Closure, Interruptions, covering
from minga.ingest.columns import Row
from minga.ingest.columns.cells import DAY_SECONDS
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable
from minga.ingest.tables.recurrences import no_date_in, warn_of_dates_outside
from minga.params import Params
from minga.translation import message

Span = tuple[date, date, tuple[int, ...] | None]
"""A first date, a last date, and the blocks of each date, or None for all day."""


def build_interruptions(
    tables: dict[str, ParsedTable], params: Params, findings: Findings
) -> Interruptions:
    """Build the absences and the closures of the year, in an order that the rows do not affect."""
    absences = {
        (row["doctor"], *span) for row, span in _spans(tables["absences"], params, findings)
    }
    closures = {
        (box, *span)
        for row, span in _spans(tables["closures"], params, findings)
        for box in _closed_boxes(row, tables, findings)
    }
    return Interruptions(
        tuple(Absence(*fields) for fields in sorted(absences, key=str)),
        tuple(Closure(*fields) for fields in sorted(closures, key=str)),
    )


def _spans(table: ParsedTable, params: Params, findings: Findings) -> Iterator[tuple[Row, Span]]:
    """Yield the valid rows that touch the year, cut to it and widened to whole blocks."""
    year, length = params.year, 60 * params.week.block_minutes
    for row in table.rows():
        if not table.is_valid(row, *row):
            continue
        first = max(date.fromisoformat(row["first_date"]), date(year, 1, 1))
        last = min(date.fromisoformat(row["last_date"] or row["first_date"]), date(year, 12, 31))
        if last < first:
            findings.warnings.append(table.problem(no_date_in(year), [row["row"]]))
            continue
        warn_of_dates_outside(table, [row], year, findings)
        start, end = row["start"] or 0, row["end"] or DAY_SECONDS
        if start % length or end % length:
            advice = message(
                "times off the {block_minutes}-minute grid were widened to whole blocks.",
                block_minutes=params.week.block_minutes,
            )
            findings.warnings.append(table.problem(advice, [row["row"]]))
        blocks = tuple(covering(start, end, length))
        yield row, (first, last, None if end - start == DAY_SECONDS else blocks)


def _closed_boxes(row: Row, tables: dict[str, ParsedTable], findings: Findings) -> list[str]:
    """List the box that a row names, or else all those of its corridor."""
    table, boxes = tables["closures"], tables["boxes"].frame.select("box", "corridor").rows()
    if not row["box"] and not row["corridor"]:
        advice = message("name the box or the corridor that is closed.")
        findings.errors.append(table.cell_problem(advice, row["row"], "box"))
    elif not row["box"]:
        return [box for box, corridor in boxes if corridor == row["corridor"]]
    elif row["corridor"] and dict(boxes).get(row["box"], row["corridor"]) != row["corridor"]:
        advice = message(
            "box {box} is not in this corridor. To close both, write a row for each.",
            box=row["box"],
        )
        findings.errors.append(table.cell_problem(advice, row["row"], "corridor"))
    return [row["box"]]
