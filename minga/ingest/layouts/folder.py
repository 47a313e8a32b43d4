"""Finds which file, or which sheet, holds each table."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.columns import TABLE_NAMES, Language, language_of
from minga.ingest.findings import Findings
from minga.ingest.layouts.records import has_headings, has_only_headings, read_records
from minga.ingest.layouts.rooms import boxes_from_rooms
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import TextTable
from minga.ingest.names import did_you_mean, fold
from minga.ingest.readers import Grid, file_error, read_bytes, read_csv_grid
from minga.ingest.readers.excel import read_sheets
from minga.params import Params, TablesParams
from minga.translation import message, system_message

_TEXT = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_OTHER_SPREADSHEETS = (".xlsb", ".ods", ".numbers")
_SHEET = ", sheet "
_TEMPLATE_SHEET = re.compile(r"(example|ejemplo).*|lists|listas|help|ayuda")


def find_tables(
    folder: Path, params: Params, findings: Findings, replacements: Mapping[str, Path] | None = None
) -> dict[str, TextTable | None]:
    """Read as text each table that is in a folder or should be: None for one that cannot be read.

    `replacements` gives, for some tables, a file of any name to read in place of the folder's.
    """
    replacements = replacements or {}
    finder = _GridFinder(language_of(params.aliases), params.tables, findings)
    grids = finder.in_folder(folder)
    findings.errors[:] = [
        problem
        for problem in findings.errors
        if finder.language.tables.meaning(Path(problem.file).stem) not in replacements
    ]
    texts: dict[str, TextTable | None] = dict.fromkeys([*grids, *replacements])
    for table in sorted(texts, key=lambda table: table == "boxes"):
        try:
            other = replacements.get(table)
            if grid := finder.in_replacement(other, table) if other else grids[table]:
                if table == "boxes" and has_only_headings(grid):
                    texts[table] = boxes_from_rooms(texts["availability"], findings)
                texts[table] = texts[table] or read_records(grid, findings)
        except InputError as error:
            findings.errors.extend(error.problems)
    if "boxes" not in texts:
        texts["boxes"] = boxes_from_rooms(texts["availability"], findings)
        if texts["boxes"] is None:
            findings.errors.append(_missing("boxes", folder, _files(folder)))
    return texts


@dataclass(frozen=True)
class _GridFinder:
    """Tells from the names of files and sheets which table each holds."""

    language: Language
    settings: TablesParams
    findings: Findings

    def in_folder(self, folder: Path) -> dict[str, TableGrid | None]:
        """Find each table's one grid: None where it is missing, unreadable or given twice."""
        found: dict[str, list[TableGrid]] = {}
        paths, errors = _files(folder), self.findings.errors
        for path in paths:
            own = self._table_named_by(path)
            try:
                for grid in self._in_file(path, own):
                    found.setdefault(grid.table, []).append(grid)
            except InputError as error:
                errors.extend(error.problems)
                for table in [own] if own else TABLE_NAMES.words:
                    found.setdefault(table, [])
        if "availability" not in found:
            found["availability"] = []
            errors.append(_missing("availability", folder, paths))
        for table, grids in found.items():
            if len(grids) > 1:  # The unused sheets of a template leave room for other files.
                unused = [g for g in grids if _SHEET in g.source and has_only_headings(g)]
                grids[:] = [grid for grid in grids if grid not in unused] or grids[:1]
            for grid in grids[1:]:
                advice = message(
                    "holds the {table} table, and so does {source}. Keep only one.",
                    table=table,
                    source=grids[0].source,
                )
                errors.append(Problem(grid.source, advice))
        return {table: grids[0] if len(grids) == 1 else None for table, grids in found.items()}

    def in_replacement(self, path: Path, table: str) -> TableGrid:
        """Read a file of any name as if it had the table's. Raises InputError."""
        quiet = replace(self, findings=Findings())  # Its other sheets are of no concern.
        grids = [grid for grid in quiet._in_file(path, table) if grid.table == table]
        grids = [grid for grid in grids if not has_only_headings(grid)] or grids[:1]
        if not grids:
            read_bytes(path)  # A file that is not there should be called so.
            raise file_error(
                path,
                message(
                    "holds no {table} table. Name a .csv or .xlsx file that does.", table=table
                ),
            )
        if grids[1:]:
            advice = message(
                "holds the {table} table, and so does {source}. Keep only one.",
                table=table,
                source=grids[0].source,
            )
            raise InputError([Problem(grids[1].source, advice)])
        return grids[0]

    def _table_named_by(self, path: Path) -> str | None:
        """Find the table in a file's name. Windows hides extensions, so boxes.csv.csv is common."""
        stem = Path(path.stem)
        return self.language.tables.meaning(
            stem.stem if stem.suffix.lower() in _TEXT + _WORKBOOKS else path.stem
        )

    def _in_file(self, path: Path, own: str | None) -> Iterator[TableGrid]:
        """Read a file's grids. `own` is the table that the file's name gives, if any."""
        suffix = path.suffix.lower()
        if suffix in _WORKBOOKS:
            yield from self._in_workbook(path, own)
        elif own and suffix in _TEXT:
            rows = read_csv_grid(path, self.language.is_heading)
            yield self._as_table(Grid(path.name, rows), own)
        elif own and suffix in _OTHER_SPREADSHEETS:
            advice = message("is in a format that Minga does not read. Save it as .xlsx or .csv.")
            raise file_error(path, advice)
        else:
            self.findings.warnings.append(_no_table(path.name, path.stem))

    def _in_workbook(self, path: Path, own: str | None) -> Iterator[TableGrid]:
        """Know each sheet by its name, or by its file's name if it has that table's headings."""
        sheets = {
            sheet.source: replace(sheet, source=_sheet_source(path, sheet.source))
            for sheet in read_sheets(path)
            if any(map(any, sheet.rows)) and not _TEMPLATE_SHEET.fullmatch(fold(sheet.source))
        }
        if own and len(sheets) <= 1:
            only = next(iter(sheets.values()), Grid(path.name, []))
            yield self._as_table(replace(only, source=path.name), own)
            return
        tables = {
            name: self.language.tables.meaning(name)
            or (own if own and has_headings(self._as_table(sheet, own)) else None)
            for name, sheet in sheets.items()
        }
        if own and not any(tables.values()):
            tables[next(iter(sheets))] = own
        for name, table in tables.items():
            if table:
                yield self._as_table(sheets[name], table)
            else:
                self.findings.warnings.append(_no_table(sheets[name].source, name))

    def _as_table(self, grid: Grid, table: str) -> TableGrid:
        return TableGrid(
            grid.source,
            grid.rows,
            grid.spans,
            table=table,
            language=self.language,
            settings=getattr(self.settings, table),
        )


def _sheet_source(path: Path, sheet: str) -> str:
    return message("{file}, sheet {sheet}", file=path.name, sheet=sheet)


def _files(folder: Path) -> list[Path]:
    """List a folder's files, less hidden ones, Excel's lock files and those that Windows leaves."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        advice = message(
            "cannot be read as a folder: {cause}. The tables belong in it.",
            cause=system_message(error),
        )
        raise InputError([Problem(str(folder), advice)]) from error
    skipped = (".", "~$", "thumbs.db", "desktop.ini")
    return [path for path in paths if not path.name.lower().startswith(skipped)]


def _no_table(source: str, name: str) -> Problem:
    if TABLE_NAMES.meaning(name):
        advice = " " + message("A table's file ends in .csv, .xlsx or .xls.")
    else:
        tables = TABLE_NAMES.words
        advice = did_you_mean(name, TABLE_NAMES.spellings) or " " + message(
            "The tables are {tables}.", tables=", ".join(tables)
        )
    return Problem(source, message("is not a table, and was not read.{advice}", advice=advice))


def _missing(table: str, folder: Path, paths: list[Path]) -> Problem:
    held = ", ".join(path.name for path in paths) or message("nothing")
    return Problem(
        f"{table}.csv",
        message(
            "is missing. Add {table}.csv, {table}.xlsx or a workbook with a sheet named {table} "
            "to the folder {folder}, which holds {held}.",
            table=table,
            folder=folder.name,
            held=held,
        ),
    )
