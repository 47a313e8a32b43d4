"""A table as text under Minga's column names, whatever its layout was."""

from collections.abc import Iterable
from dataclasses import dataclass, field

Body = dict[int, list[str]]
"""The rows under the headings, by number."""
Places = dict[str, list[int]]
"""The positions in a row at which each column stands."""


@dataclass(frozen=True)
class TextTable:
    """One table's records, before any cell is parsed."""

    source: str
    headings: dict[str, str]
    """Each column that is there, with its heading as the user wrote it."""
    rows: dict[int, dict[str, str]]
    """The cells by row number and column."""
    origins: dict[int, tuple[int, str]] = field(default_factory=dict)
    """Where a sheet's row holds several shifts: each shift's row in the sheet, and its heading."""

    def sheet_rows(self, numbers: Iterable[int]) -> tuple[int, ...]:
        """Turn the numbers of records into those of the rows that a spreadsheet shows."""
        return tuple(self.origins[n][0] if n in self.origins else n for n in numbers)
