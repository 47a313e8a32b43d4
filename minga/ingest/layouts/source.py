"""One file or sheet that holds a table, or a part of it, read through its mapping."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.columns import COLUMNS, RANGE, Language, cells
from minga.ingest.findings import Findings, HoursSetAside
from minga.ingest.layouts.missing_headings import LayoutError
from minga.ingest.layouts.records import has_headings, has_only_headings, read_records
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.mapping import (
    Mapped,
    Sheet,
    apply_mapping,
    lost_letters,
    marked_parts,
    with_columns_to_map,
)
from minga.ingest.readers import Grid
from minga.params import TableParams
from minga.translation import message


@dataclass(frozen=True, eq=False)
class Source:
    """A file or a sheet, the table that it is taken to hold, and its mapping."""

    path: Path
    sheet: str
    """The sheet's name. Empty for a text file."""
    grid: Grid
    table: str
    language: Language
    settings: TableParams
    parts: Mapping[str, str]
    """What the patterns of `files` and `sheets` kept of the names."""

    @property
    def name(self) -> str:
        """The file, and the sheet if it has several, as messages name them."""
        return self.grid.source

    def has_headings(self) -> bool:
        """Tell whether the mapping fits, and gives the headings that the table needs."""
        with suppress(InputError):
            return has_headings(self._table_grid(self._mapped.grid.rows))
        return False

    def has_only_headings(self) -> bool:
        """Tell whether it has its table's headings and nothing under them."""
        return self.has_headings() and has_only_headings(self._table_grid(self._mapped.grid.rows))

    def read(self, findings: Findings) -> TextTable:
        """Read its records. Raises InputError if the table is not there."""
        mapped = self._mapped
        findings.errors.extend(mapped.errors)
        findings.warnings.extend(
            marked_parts(self.grid, self.table, self.settings, mapped.left_out)
        )
        findings.account.notes.extend(mapped.notes)
        unsplit = {problem.rows[0] for problem in mapped.errors}
        self._count_left_out(findings)
        try:
            text = self._read_without({*mapped.left_out, *unsplit}, findings)
        except LayoutError:
            raise
        except InputError as error:
            if self.has_headings():
                if mapped.left_out or unsplit:
                    return self._with_no_rows(error, findings)
                raise
            sheet = Sheet(self.grid, self.table, self.language, self.settings)
            raise InputError(with_columns_to_map(error.problems, sheet)) from None
        findings.warnings.extend(self._lost_letters(text))
        return text

    @cached_property
    def _mapped(self) -> Mapped:
        names = {"file": self.path.stem, "sheet": self.sheet or self.path.stem, **self.parts}
        return apply_mapping(self.grid, self.table, self.language, self.settings, names)

    def _table_grid(self, rows: list[list[str]]) -> TableGrid:
        return TableGrid(
            self.name,
            rows,
            self._mapped.grid.spans,
            table=self.table,
            language=self._mapped.language,
            settings=self.settings,
        )

    def _read_without(self, numbers: set[int], findings: Findings) -> TextTable:
        """Read the mapped grid without some rows. Added headings do not shift the rows' numbers."""
        added = self._mapped.rows_added
        rows = [
            [] if n in numbers else row for n, row in enumerate(self._mapped.grid.rows, 1 - added)
        ]
        if not added:
            return read_records(self._table_grid(rows), findings)
        shifted = Findings(account=findings.account)
        counted = len(shifted.account.set_aside)
        try:
            text = read_records(self._table_grid(rows), shifted)
        except InputError as error:
            raise InputError(replace(p, rows=_one_up(p.rows)) for p in error.problems) from None
        findings.errors.extend(replace(p, rows=_one_up(p.rows)) for p in shifted.errors)
        findings.warnings.extend(replace(p, rows=_one_up(p.rows)) for p in shifted.warnings)
        aside = shifted.account.set_aside
        aside[counted:] = [replace(hours, rows=_one_up(hours.rows)) for hours in aside[counted:]]
        heading = text.headings.get
        origins = {n: text.origins.get(n, (n, heading(RANGE) or "")) for n in text.rows}
        return replace(text, origins={n: (row - 1, title) for n, (row, title) in origins.items()})

    def _with_no_rows(self, error: InputError, findings: Findings) -> TextTable:
        """Give an empty table if the mapping left no row, and otherwise raise the error."""
        mapped = self._mapped
        gone = {*mapped.left_out, *(problem.rows[0] for problem in mapped.errors)}
        rows = [
            row for n, row in enumerate(mapped.grid.rows, 1 - mapped.rows_added) if n not in gone
        ]
        if not has_only_headings(self._table_grid(rows)):
            raise error
        if mapped.errors:
            raise InputError(mapped.errors)
        advice = message("tables.{table} leaves out every row here.", table=self.table)
        findings.warnings.append(Problem(self.name, advice))
        return TextTable(self.name, {}, {})

    def _count_left_out(self, findings: Findings) -> None:
        """Enter in the account the rows that the mapping leaves out, and their hours."""
        left_out = self._mapped.left_out
        shifts: dict[int, list[float]] = {}
        if left_out and self.table == "availability":
            with suppress(InputError):
                whole = self._read_without(set(), Findings())
                findings.account.count_names(whole.rows.values())
                for number, row in zip(
                    whole.sheet_rows(whole.rows), whole.rows.values(), strict=True
                ):
                    shifts.setdefault(number, []).append(_hours_of(row))
        for reason in dict.fromkeys(left_out.values()):
            rows = tuple(sorted(number for number in left_out if left_out[number] == reason))
            if self.table == "availability":
                hours = [length for number in rows for length in shifts.get(number, ())]
                aside = HoursSetAside(self.name, reason, rows, sum(hours))
                findings.account.leave_out(aside, len(hours))
            else:
                note = message("left out: {reason}.", reason=reason)
                findings.account.notes.append(Problem(self.name, note, rows))

    def _lost_letters(self, text: TextTable) -> Iterator[Problem]:
        for name, column in COLUMNS[self.table].items():
            if column.name_kind and name in text.headings:
                names = (row.get(name, "") for row in text.rows.values())
                by_row = dict(zip(text.sheet_rows(text.rows), names, strict=True))
                yield from lost_letters(self.name, self.table, text.headings[name], by_row)


def _one_up(rows: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(number - 1 for number in rows if number > 1)


def _hours_of(shift: Mapping[str, str]) -> float:
    """Measure a shift. One that cannot be read has no hours, and is no error once left out."""
    with suppress(cells.CellError):
        start, end = cells.time_range(
            shift.get(RANGE) or f"{shift.get('start')} - {shift.get('end')}"
        )
        return max(cells.as_end(start, end) - start, 0) / 3600
    return 0
