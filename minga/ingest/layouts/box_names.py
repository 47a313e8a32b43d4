"""Lists of boxes whose corridors are floors or wings, or whose names do not tell them apart."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from minga.errors import Problem
from minga.ingest.advice import line_to_add
from minga.ingest.columns import Language, counts_boxes, plain_words
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import fold
from minga.translation import message

_NUMBER_OR_NAME = re.compile(r"(numero|number|num|nro|no?|nome|codigo|code)( (de|do|da|del) .+)?")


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


def with_wings_by_floor(boxes: TextTable, language: Language, findings: Findings) -> TextTable:
    """Make each floor of a wing or a block one corridor, where such a column gives corridors."""
    heading = boxes.headings.get("corridor", "")
    if "floor" not in boxes.headings or not language.is_fallback(heading):
        return boxes
    floors: dict[str, set[str]] = {}
    for row in boxes.rows.values():
        floors.setdefault(fold(row["corridor"]), set()).add(fold(row["floor"].removesuffix(".0")))
    tall = {wing for wing, levels in floors.items() if wing and len(levels) > 1 and all(levels)}
    rows = {n: row for n, row in boxes.rows.items() if fold(row["corridor"]) in tall}
    for row in rows.values():
        row["corridor"] += " " + row["floor"].removesuffix(".0")
    if rows:
        advice = message(
            "a corridor is on one floor, so each floor here is a corridor, as {example} is.",
            example=rows[min(rows)]["corridor"],
        )
        findings.warnings.append(Problem(boxes.source, advice, tuple(rows), heading))
    return boxes


def doubtful_columns(
    source: str, headings: dict[str, str], unread: dict[str, list[str]]
) -> Iterator[Problem]:
    """Warn of an unread column that may count the boxes, or name them better than a bare id."""
    for title, texts in unread.items():
        are_numbers = all(text.isdigit() for text in texts if text)
        if counts_boxes(title) and are_numbers and "box_count" not in headings:
            advice = message(
                "each row was read as one box. If this column says how many it stands for, add "
                "{setting} to params.yaml.",
                setting=line_to_add("boxes", columns={"box_count": str(title)}),
            )
            yield Problem(source, advice, column=title)
        elif (
            fold(headings["box"]) == "id"
            and _NUMBER_OR_NAME.fullmatch(" ".join(plain_words(title)))
            and all(texts)
        ):
            advice = message(
                "the boxes were named by {id}, which may only count the rows. If this column "
                "names them, add {setting} to params.yaml.",
                id=headings["box"],
                setting=line_to_add("boxes", columns={"box": str(title)}),
            )
            yield Problem(source, advice, column=title)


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
        if counts[key] == 1:
            other_names[key] = row["box"]
    advice = message(
        "boxes are numbered anew in each corridor, so each has its corridor in its name, as "
        "{example} does. Use those names in the other tables.",
        example=rows[0]["box"],
    )
    findings.warnings.append(Problem(boxes.source, advice, column=boxes.headings["box"]))
    return replace(boxes, other_names=other_names)
