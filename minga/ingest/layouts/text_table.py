"""A table as text under Minga's column names, whatever its layout was."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

from minga.ingest.readers import Grid
from minga.translation import join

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
    parts: dict[int, tuple["TextTable", int]] = field(default_factory=dict)
    """Where several sheets were joined: each record's own table, and its number there."""
    other_names: dict[str, str] = field(default_factory=dict)
    """Its doctors or boxes, by the folded ids or short names that other tables may call them."""
    specialty_is_guessed: bool = False
    """Whether its specialties come from titles, or from a heading such as Department."""

    def with_records(
        self, headings: dict[str, str], records: list[tuple[int, str, dict[str, str]]]
    ) -> "TextTable":
        """Copy the table with other records, each given with its row and its times' heading."""
        one_a_row = len({number for number, _, _ in records}) == len(records)
        if one_a_row and all(heading in ("", *headings.values()) for _, heading, _ in records):
            return replace(self, headings=headings, rows={n: cells for n, _, cells in records})
        return replace(
            self,
            headings=headings,
            rows={key: cells for key, (_, _, cells) in enumerate(records, 2)},
            origins={key: (n, heading) for key, (n, heading, _) in enumerate(records, 2)},
        )

    def sheet_rows(self, numbers: Iterable[int]) -> tuple[int, ...]:
        """Turn the numbers of records into those of the rows that a spreadsheet shows."""
        if self.parts:
            places = map(self.parts.__getitem__, numbers)
            return tuple(row for part, number in places for row in part.sheet_rows([number]))
        return tuple(self.origins[n][0] if n in self.origins else n for n in numbers)

    def by_source(self, numbers: Iterable[int]) -> list[tuple["TextTable", list[int]]]:
        """Group some records by the file or sheet that they came from, with their numbers there."""
        groups: dict[int, tuple[TextTable, list[int]]] = {}
        for number in numbers:
            part, number_in_part = self.parts.get(number, (self, number))
            groups.setdefault(id(part), (part, []))[1].append(number_in_part)
        return list(groups.values())


def join_tables(tables: Sequence[TextTable]) -> TextTable:
    """Put the records of several files or sheets into one table, which remembers their places."""
    if len(tables) == 1:
        return tables[0]
    headings = {name: title for table in tables[::-1] for name, title in table.headings.items()}
    joined = TextTable(join(" + ", dict.fromkeys(table.source for table in tables)), headings, {})
    for table in tables:
        joined.other_names.update(table.other_names)
        for number, row in table.rows.items():
            key = len(joined.rows) + 2
            joined.rows[key] = dict.fromkeys(headings, "") | row
            joined.parts[key] = table.parts.get(number, (table, number))
    return joined


def filled_rows(grid: Grid, heading_rows: Collection[int]) -> Body:
    """Take the filled rows under the headings, less repeats of those."""

    def plain(row: list[str]) -> str:
        return "\t".join(row).rstrip().casefold()

    headings, top = {plain(grid.rows[number - 1]) for number in heading_rows}, max(heading_rows)
    rows = enumerate(grid.rows[top:], top + 1)
    return {number: row for number, row in rows if any(row) and plain(row) not in headings}
