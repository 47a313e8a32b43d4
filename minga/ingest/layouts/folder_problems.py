"""What is said about a folder whose files do not hold each table just once."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from minga.errors import Problem
from minga.files import WORKBOOKS
from minga.ingest.advice import line_to_add, lines_to_add
from minga.ingest.columns import TABLE_NAMES
from minga.ingest.findings import Findings
from minga.ingest.layouts.files import TEXT
from minga.ingest.layouts.source import Source
from minga.ingest.layouts.stray_times import first_time
from minga.ingest.mapping import undated
from minga.ingest.names import did_you_mean
from minga.ingest.readers import Grid
from minga.translation import listing, message


def given_twice(table: str, sources: list[Source]) -> Iterator[Problem]:
    """Say that a table is in several places, and how to join them."""
    first, *others = sources
    joined: dict[str, object] = {"files": list(dict.fromkeys(s.path.name for s in sources))}
    if sheets := [source.sheet for source in sources if source.name != source.path.name]:
        joined["sheets"] = list(dict.fromkeys(s.sheet for s in sources if s.sheet and sheets))
    for other in others:
        advice = message(
            "holds the {table} table, and so does {source}. Keep only one.",
            table=table,
            source=first.name,
        )
        if other is others[-1]:
            advice += " " + message("Or join them.") + " " + lines_to_add(table, **joined)
        yield Problem(other.name, advice)


def same_export(sources: Iterable[Source]) -> Iterator[Problem]:
    """Warn of joined files whose names differ only in a date: one may be last month's."""
    seen: dict[str, Path] = {}
    for source in sources:
        if (other := seen.setdefault(undated(source.path.stem), source.path)) != source.path:
            advice = message(
                "was joined to {other}, whose name differs only in a date. If one replaces the "
                "other, remove the older.",
                other=other.name,
            )
            yield Problem(source.path.name, advice)


def matches_nothing(table: str, setting: str, pattern: str, names: list[str]) -> Problem:
    """Say that a pattern in params.yaml names no file or sheet."""
    advice = message(
        "tables.{table}.{setting} has {pattern}, which matches none of these: {names}.{hint}",
        table=table,
        setting=setting,
        pattern=pattern,
        names=listing(names, most=20) or message("nothing"),
        hint=did_you_mean(pattern, names),
    )
    return Problem("params.yaml", advice)


def no_table(source: str, name: str, path: Path) -> Problem:
    """Say that a file or sheet was not read, and which table it might be."""
    if TABLE_NAMES.meaning(name):
        advice = " " + message("A table's file ends in .csv, .xlsx, .xls or .ods.")
    elif not (advice := did_you_mean(name, TABLE_NAMES.spellings)):
        advice = " " + message("The tables are {tables}.", tables=", ".join(TABLE_NAMES.words))
        if path.suffix.lower() in TEXT + WORKBOOKS:
            advice += " " + message("If it holds one, run `minga import` on the file.")
    return Problem(source, message("is not a table, and was not read.{advice}", advice=advice))


def missing_table(table: str, folder: Path, paths: list[Path]) -> Problem:
    """Say that a table is missing, and what the folder holds instead."""
    advice = message(
        "is missing. Add {table}.csv, {table}.xlsx or a workbook with a sheet named {table} "
        "to the folder {folder}, which holds {held}.",
        table=table,
        folder=folder.name,
        held=", ".join(path.name for path in paths) or message("nothing"),
    )
    spreadsheets = (path for path in paths if path.suffix.lower() in TEXT + WORKBOOKS)
    if others := [path.name for path in spreadsheets if not TABLE_NAMES.meaning(path.stem)]:
        advice += " " + message(
            "If one of those holds it, run `minga import` on that file, or name it in params.yaml, "
            "as in {setting}.",
            setting=line_to_add(table, files=others[:1]),
        )
    return Problem(f"{table}.csv", advice)


def report_unread_sheets(
    unread: list[tuple[Problem, Grid | None]], timetables: list[Source], findings: Findings
) -> None:
    """Warn of files and sheets that hold no table.

    One that holds times may be part of the timetable, so it is refused unless the settings say
    which to read.
    """
    is_chosen = any(source.settings.files or source.settings.sheets for source in timetables)
    for warning, grid in unread:
        if is_chosen or not timetables or not (found := grid and first_time(grid)):
            findings.warnings.append(warning)
            continue
        timetable = timetables[0]
        chosen = {"files": [timetable.path.name]} | (
            {"sheets": [timetable.sheet]} if timetable.sheet else {}
        )
        advice = message(
            "holds times, but is not a table, and was not read. Say which files and sheets hold "
            "the timetable, adding this one if it does."
        )
        cure = lines_to_add("availability", **chosen)
        findings.errors.append(
            Problem(warning.file, advice + " " + cure, found[:1], value=found[1])
        )
