"""What a sheet says besides its text: what is hidden, struck through or damaged."""

from collections.abc import Mapping
from dataclasses import dataclass, field

Cell = tuple[int, int]
"""A row's number as a spreadsheet shows it, and a place in the row, from 0."""


@dataclass(frozen=True)
class Marks:
    """The parts of a grid that its author may not see as Minga does."""

    hidden_sheet: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_places: frozenset[int] = frozenset()
    struck: Mapping[Cell, str] = field(default_factory=dict)
    """Each cell that is struck through, with the part of its text that is not."""
    repaired: tuple[Cell, ...] = ()
    """The cells whose accents a wrong encoding had damaged."""
