"""Finds which file, or which sheet, holds each table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.findings import Findings
from minga.ingest.language import BUILT_IN, Language
from minga.ingest.layouts.headings import has_headings, has_only_headings
from minga.ingest.readers.csv_file import read_csv_grid
from minga.ingest.readers.grid import Grid, refusal
from minga.ingest.readers.workbook import read_sheets
from minga.ingest.tables.schemas import REQUIRED_TABLES
from minga.ingest.words import TABLE_NAMES, did_you_mean, fold

_TEXT = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_OTHER_SPREADSHEETS = (".xlsb", ".ods", ".numbers")
_SHEET = ", sheet "
_TEMPLATE_SHEET = re.compile(r"(example|ejemplo).*|lists|listas|help|ayuda")


def find_grids(
    folder: Path, findings: Findings, language: Language = BUILT_IN
) -> dict[str, Grid | None]:
    """The grid of each table that is there or should be: None for one that cannot be read."""
    found: dict[str, list[Grid]] = {}
    paths = _files(folder)
    for path in paths:
        try:
            for table, grid in _grids(path, findings, language):
                found.setdefault(table, []).append(grid)
        except InputError as error:
            findings.errors.extend(error.problems)
            for table in [name] if (name := _table_of(path, language)) else TABLE_NAMES.words:
                found.setdefault(table, [])
    for table in REQUIRED_TABLES:
        if table not in found:
            found[table] = []
            findings.errors.append(_missing(table, folder, paths))
    for table, grids in found.items():
        if len(grids) > 1:  # The unused sheets of a template leave room for other files.
            unused = [g for g in grids if _SHEET in g.source and has_only_headings(g, table)]
            grids[:] = [grid for grid in grids if grid not in unused] or grids[:1]
        for grid in grids[1:]:
            advice = f"holds the {table} table, and so does {grids[0].source}. Keep only one."
            findings.errors.append(Problem(grid.source, advice))
    return {table: grids[0] if len(grids) == 1 else None for table, grids in found.items()}


def _files(folder: Path) -> list[Path]:
    """All but hidden files, Excel's lock files and the ones that Windows leaves."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        advice = f"cannot be read as a folder: {error.strerror}. The tables belong in it."
        raise InputError([Problem(str(folder), advice)]) from error
    litter = (".", "~$", "thumbs.db", "desktop.ini")
    return [path for path in paths if not path.name.lower().startswith(litter)]


def _table_of(path: Path, language: Language) -> str | None:
    """Windows hides extensions, so names like boxes.csv.csv are common."""
    stem = Path(path.stem)
    return language.tables.meaning(
        stem.stem if stem.suffix.lower() in _TEXT + _WORKBOOKS else path.stem
    )


def _grids(path: Path, findings: Findings, language: Language) -> Iterator[tuple[str, Grid]]:
    table, suffix = _table_of(path, language), path.suffix.lower()
    if suffix in _WORKBOOKS:
        yield from _sheet_grids(path, findings, language)
    elif table and suffix in _TEXT:
        yield table, Grid(path.name, read_csv_grid(path, language), language)
    elif table and suffix in _OTHER_SPREADSHEETS:
        raise refusal(path, "is in a format that Minga does not read. Save it as .xlsx or .csv.")
    else:
        findings.warnings.append(_no_table(path.name, path.stem))


def _sheet_grids(path: Path, findings: Findings, language: Language) -> Iterator[tuple[str, Grid]]:
    """A sheet is known by its name, or by its file's name if it has that table's headings."""
    own = _table_of(path, language)
    sheets = {
        sheet.source: replace(sheet, source=f"{path.name}{_SHEET}{sheet.source}", language=language)
        for sheet in read_sheets(path)
        if any(map(any, sheet.rows)) and not _TEMPLATE_SHEET.fullmatch(fold(sheet.source))
    }
    if own and len(sheets) <= 1:
        only = next(iter(sheets.values()), Grid(path.name, []))
        yield own, replace(only, source=path.name)
        return
    tables = {
        name: language.tables.meaning(name) or (own if own and has_headings(sheet, own) else None)
        for name, sheet in sheets.items()
    }
    if own and not any(tables.values()):
        tables[next(iter(sheets))] = own
    for name, table in tables.items():
        if table:
            yield table, sheets[name]
        else:
            findings.warnings.append(_no_table(sheets[name].source, name))


def _no_table(source: str, name: str) -> Problem:
    if TABLE_NAMES.meaning(name):
        advice = " A table's file ends in .csv, .xlsx or .xls."
    else:
        tables = TABLE_NAMES.words
        advice = (
            did_you_mean(name, TABLE_NAMES.spellings) or f" The tables are {', '.join(tables)}."
        )
    return Problem(source, f"is not a table, and was not read.{advice}")


def _missing(table: str, folder: Path, paths: list[Path]) -> Problem:
    held = ", ".join(path.name for path in paths) or "nothing"
    return Problem(
        f"{table}.csv",
        f"is missing. Add {table}.csv, {table}.xlsx or a workbook with a sheet named {table} "
        f"to the folder {folder.name}, which holds {held}.",
    )
