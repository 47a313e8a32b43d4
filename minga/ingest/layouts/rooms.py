"""Makes a boxes table from the rooms that a timetable names, where there is no other."""

from collections import Counter

from minga.errors import Problem
from minga.ingest.findings import Findings
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import fold
from minga.translation import message

CORRIDOR = "main"


def boxes_from_rooms(availability: TextTable | None, findings: Findings) -> TextTable | None:
    """List the timetable's rooms as the boxes of one corridor. None if it names no room."""
    if availability is None:
        return None
    cells = Counter(row.get("box", "") for row in availability.rows.values())
    commonest_last = sorted(cells, key=lambda cell: (cells[cell], cell))
    rooms = {fold(cell): cell for cell in commonest_last if any(map(str.isalnum, cell))}
    if not rooms:
        return None
    text = message(
        "there is no boxes table, so the rooms named here are the boxes, all in one corridor. "
        "Add a boxes table to give their corridors and floors, and any rooms that stand empty."
    )
    findings.warnings.append(
        Problem(availability.source, text, column=availability.headings["box"])
    )
    rows = ({"box": room, "corridor": CORRIDOR} for room in sorted(rooms.values()))
    headings = {"box": "box", "corridor": "corridor"}
    return TextTable(availability.source, headings, dict(enumerate(rows, 2)))
