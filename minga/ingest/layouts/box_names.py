"""Lists of boxes that have floors and no corridors, or that are numbered anew in each corridor."""

from collections import Counter
from dataclasses import replace

from minga.errors import Problem
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import fold
from minga.translation import message


def with_corridors(boxes: TextTable, findings: Findings) -> TextTable:
    """Make each floor one corridor, where the table names none."""
    if "corridor" in boxes.headings:
        return boxes
    heading = boxes.headings["floor"]
    advice = message(
        "there is no column of corridors, so each floor is one corridor. Add that column if a "
        "floor has several."
    )
    findings.warnings.append(Problem(boxes.source, advice, column=heading))
    for row in boxes.rows.values():
        floor = row["floor"].removesuffix(".0")
        row["corridor"] = f"{heading} {floor}" if floor.lstrip("-").isdigit() else floor
    return replace(boxes, headings=boxes.headings | {"corridor": heading})


def with_distinct_names(boxes: TextTable, findings: Findings) -> TextTable:
    """Put the corridor before each box's name, where the numbers start again in each corridor.

    One repeated name among many is more likely a slip, and is left to be refused.
    """
    rows = [row for row in boxes.rows.values() if row["box"] and row["corridor"]]
    counts = Counter(fold(row["box"]) for row in rows)
    repeated = sum(count > 1 for count in counts.values())
    distinct = {(fold(row["corridor"]), fold(row["box"])) for row in rows}
    has_pattern = repeated > 1 or (repeated and 2 * (len(rows) - len(counts) + 1) > len(rows))
    if len(distinct) == len(counts) or not has_pattern:
        return boxes
    other_names: dict[str, str] = {}
    for row in rows:
        key, row["box"] = fold(row["box"]), f"{row['corridor']}-{row['box']}"
        other_names |= {key: row["box"]} if counts[key] == 1 else {}
    advice = message(
        "boxes are numbered anew in each corridor, so each has its corridor in its name, as "
        "{example} does. Use those names in the other tables.",
        example=rows[0]["box"],
    )
    findings.warnings.append(Problem(boxes.source, advice, column=boxes.headings["box"]))
    return replace(boxes, other_names=other_names)
