"""What all formats of workbook share: a cell as the text that its author sees, and merged cells."""

import re
from collections.abc import Iterable
from dataclasses import replace

from minga.domain import clock
from minga.files import tidy
from minga.ingest.readers.accents import tidy_rows
from minga.ingest.readers.grid import Grid, Marks


def time_text(days: float) -> str:
    """Write a fraction of a day, which is how Excel keeps a time, as HH:MM."""
    return clock(round(days * 24 * 60))


def number_text(value: float, number_format: str) -> str:
    """Write a number with the zeros that its format adds: those of the id 007, or the time 8.30."""
    text = f"{value:.15g}"
    if re.fullmatch(r"0+(\.0+)?", number_format):
        decimals = len(number_format.partition(".")[2])
        shown = f"{value:0{len(number_format)}.{decimals}f}"
        if float(shown) == float(text):
            return shown
    return text


def sheet_grid(
    name: str, rows: list[list[str]], merged: Iterable[tuple[range, range]], marks: Marks
) -> Grid:
    """Make a tidy grid, copying each cell merged downwards. Ranges count from 0."""
    struck = {cell: tidy(rest) for cell, rest in marks.struck.items()}
    repaired = tidy_rows(rows)
    spans = []
    for down, across in merged:
        for index in range(down.start, min(down.stop, len(rows))):
            if across.start < len(rows[index]):
                rows[index][across.start] = rows[down.start][across.start]
                if (first := (down.start + 1, across.start)) in struck:
                    struck[index + 1, across.start] = struck[first]
                if len(across) > 1:
                    spans.append((index + 1, across))
    return Grid(name, rows, tuple(spans), replace(marks, struck=struck, repaired=repaired))
