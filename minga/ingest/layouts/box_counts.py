"""Lists that have a row for each group of boxes, with how many there are."""

from collections import Counter
from contextlib import suppress

from minga.errors import InputError, Problem
from minga.ingest.columns import cells
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import fold
from minga.ingest.readers import limits
from minga.translation import message


def with_each_box(boxes: TextTable, findings: Findings) -> TextTable:
    """Make a record for each box of a `box_count`, numbered after its row's name.

    A count that cannot be read stays in its cell, to be refused there. Raises InputError.
    """
    if not (heading := boxes.headings.get("box_count")):
        return boxes
    counts = {n: _count(row["box_count"]) for n, row in boxes.rows.items()}
    if totals := [n for n, row in boxes.rows.items() if _is_total(row)]:
        advice = message("a count alone on its row was taken as a total, and was not read.")
        findings.warnings.append(Problem(boxes.source, advice, tuple(totals), heading))
        counts |= dict.fromkeys(totals, 0)
    sizes, made = Counter[str](), Counter[str]()
    for number, row in boxes.rows.items():
        sizes[fold(row["box"])] += counts[number] or 0
    if not 0 < sizes.total() + [*counts.values()].count(None) <= limits.MAX_BOXES:
        advice = message(
            "these counts add up to {count:,} boxes. There must be from 1 to {most:,}.",
            count=sizes.total(),
            most=limits.MAX_BOXES,
        )
        raise InputError([Problem(boxes.source, advice, column=heading)])
    records = []
    for number, row in boxes.rows.items():
        if (count := counts[number]) is None or (count and not row["box"]):
            records.append((number, "", row))
            continue
        for _ in range(count):
            made[key := fold(row["box"])] += 1
            name = f"{row['box']} {made[key]}" if sizes[key] > 1 else row["box"]
            records.append((number, "", row | {"box": name, "box_count": ""}))
    return boxes.with_records(boxes.headings, records)


def _count(text: str) -> int | None:
    with suppress(cells.CellError):
        number = cells.number(text or "1")
        return int(number) if number.is_integer() and 0 <= number <= limits.MAX_BOXES else None
    return None


def _is_total(row: dict[str, str]) -> bool:
    return [column for column, text in row.items() if text] == ["box_count"]
