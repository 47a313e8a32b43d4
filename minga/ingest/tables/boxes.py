"""Boxes, and the floor of each corridor."""

from minga.domain import Box
from minga.ingest.findings import Findings
from minga.ingest.tables.table import Table


def corridor_floors(table: Table, findings: Findings) -> dict[str, str]:
    """A corridor is on one floor, which also holds for its boxes that give none."""
    floors = {}
    for (corridor,), boxes in table.frame.drop_nulls("corridor").group_by("corridor"):
        named = boxes.drop_nulls("floor").unique("floor", keep="first").sort("floor")
        floors[corridor] = "" if named.is_empty() else named["floor"][0]
        if len(named) > 1:
            message = (
                f"this corridor is on floors {' and '.join(named['floor'])}. "
                "Correct the floor, or give each floor's corridor its own name."
            )
            findings.errors.append(table.problem(message, named["row"], "corridor", corridor))
    return floors


def build_boxes(table: Table, floors: dict[str, str]) -> tuple[Box, ...]:
    boxes = (
        Box(
            row["box"],
            row["corridor"],
            floors[row["corridor"]],
            equipped_for=tuple(sorted(set(row["equipped_for"] or ()))),
            only_for=tuple(sorted(set(row["only_for"] or ()))),
            owners=tuple(dict.fromkeys(row["owners"] or ())),
            max_owners=int(row["max_owners"]),
        )
        for row in table.rows()
    )
    return tuple(sorted(boxes, key=lambda box: box.name))
