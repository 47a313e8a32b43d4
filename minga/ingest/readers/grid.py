"""A file or a sheet as rows of text: what every container becomes before it is understood."""

from dataclasses import dataclass, field

from minga.ingest.readers.marks import Marks

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula whose result was never saved."""


@dataclass(frozen=True)
class Grid:
    """The cells of one file or sheet, as text."""

    source: str
    """The file, and the sheet if it has several, as messages name them."""
    rows: list[list[str]]
    """Item i is the row that a spreadsheet numbers i + 1."""
    spans: tuple[tuple[int, range], ...] = ()
    """Cells merged sideways: the row's number, and the places that its first cell covers."""
    marks: Marks = field(default_factory=Marks)
