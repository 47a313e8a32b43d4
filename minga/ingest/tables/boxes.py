"""Boxes, and the floor of each corridor."""

from dataclasses import replace

from minga.domain import Box
from minga.ingest.advice import lines_to_add
from minga.ingest.findings import Findings
from minga.ingest.tables.parsed_table import ParsedTable
from minga.translation import join, message


def corridor_floors(table: ParsedTable, findings: Findings) -> dict[str, str]:
    """Find each corridor's one floor, which also holds for its boxes that give none."""
    floors = {}
    for (corridor,), boxes in table.frame.drop_nulls("corridor").group_by("corridor"):
        named = boxes.drop_nulls("floor").unique("floor", keep="first").sort("floor")
        floors[corridor] = "" if named.is_empty() else named["floor"][0]
        if len(named) > 1:
            advice = message(
                "this corridor is on floors {floor}. Correct the floor, or give each floor's "
                "corridor its own name.",
                floor=join(message(" and "), named["floor"]),
            )
            both = [str(table.text.headings[column]) for column in ("corridor", "floor")]
            advice += " " + lines_to_add("boxes", columns={"corridor": both})
            findings.errors.append(table.problem(advice, named["row"], "corridor", corridor))
    return floors


def build_boxes(table: ParsedTable, floors: dict[str, str]) -> tuple[Box, ...]:
    """Build the boxes from a table with no faults, sorted by name."""
    boxes = (
        replace(Box(**table.fields(row)), floor=floors[row["corridor"]]) for row in table.rows()
    )
    return tuple(sorted(boxes, key=lambda box: box.name))
