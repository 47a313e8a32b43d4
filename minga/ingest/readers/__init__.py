"""From bytes to cells: reads each file or sheet as a grid of text. Knows no table or column."""

from collections.abc import Callable
from pathlib import Path

from minga.files import read_csv_rows
from minga.ingest.readers.accents import has_lost_letter, tidy_rows
from minga.ingest.readers.grid import UNCALCULATED, Grid, Marks


def read_csv_sheet(
    path: Path, is_heading: Callable[[str], bool], encoding: str | None = None
) -> Grid:
    """Read a CSV file as `read_csv_rows` does, trim its cells and repair its damaged accents."""
    rows = read_csv_rows(path, is_heading, encoding)
    return Grid(path.name, rows, marks=Marks(repaired=tidy_rows(rows)))
