"""A CSV file as a grid."""

from collections.abc import Callable
from pathlib import Path

from minga.files import read_csv_rows
from minga.ingest.readers.accents import tidy_rows
from minga.ingest.readers.grid import Grid, Marks


def read_csv_sheet(
    path: Path, is_heading: Callable[[str], bool], encoding: str | None = None
) -> Grid:
    """Read a CSV file as `read_csv_rows` does, trim its cells and repair its damaged accents."""
    rows = read_csv_rows(path, is_heading, encoding)
    return Grid(path.name, rows, marks=Marks(repaired=tidy_rows(rows)))
