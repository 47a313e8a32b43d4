"""A file or a sheet as rows of text, whatever its format was."""

from collections.abc import Mapping
from dataclasses import dataclass, field

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula whose result was never saved."""


Cell = tuple[int, int]
"""A row's number as a spreadsheet shows it, and a place in the row, from 0."""


@dataclass(frozen=True)
class Marks:
    """What is hidden, struck through or damaged in a sheet."""

    hidden_sheet: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_places: frozenset[int] = frozenset()
    struck: Mapping[Cell, str] = field(default_factory=dict)
    """Each cell that is struck through, with the part of its text that is not."""
    repaired: tuple[Cell, ...] = ()
    """The cells whose accents a wrong encoding had damaged."""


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
