"""Days and hours in one cell: `Lunes a viernes 8:00-12:00; sábado 9:00-11:00`."""

import re
from contextlib import suppress

from minga.ingest.columns import DayReader, Language, cells

_PART = re.compile(
    rf"((?:[2-6]ª|\D)+?)[ :,]*((?:{cells.RANGE_PATTERN}(?:[ ,;/|&+]+(?:(?:y|and|e) )?|\.?$))+)"
)
_LONGEST = 300


def days_with_hours(cell: str, language: Language) -> list[tuple[str, str]]:
    """Split a cell into its days, each with their hours. Empty unless it holds just those."""
    found, position, text = [], 0, cells.standard(cell) if len(cell) <= _LONGEST else ""
    while position < len(text):
        if not (part := _PART.match(text, position)):
            return []
        days = part[1].strip(" :,")
        with suppress(cells.CellError):  # Unclear days are days still, and are refused later.
            if not DayReader(language.days).read(days):
                return []
        found.append((days, re.sub(r"([ ,;/|&+]|\b(y|and|e)\b)+$|(?<=\d)\.$", "", part[2])))
        position = part.end()
    return found
