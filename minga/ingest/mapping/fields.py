"""The step of a mapping that makes each of Minga's columns of a sheet's own."""

import re
from collections.abc import Iterator

from minga.errors import InputError, Problem
from minga.files import tidy
from minga.ingest.columns import COLUMNS, RANGE, Vocabulary, cells
from minga.ingest.columns.cells import seconds_of
from minga.ingest.mapping.contents import share
from minga.ingest.mapping.sheet import Sheet, SheetColumn
from minga.ingest.names import did_you_mean
from minga.translation import message

_TIMES = ("start", "end", RANGE)
_SHARED = ("specialty", "corridor", "floor")
"""A column with such a heading keeps its meaning when it also goes into another."""


def require_known_fields(sheet: Sheet) -> None:
    """Refuse a key of `columns` or `constants` that is not one of the table's columns."""
    faults = [
        message(
            "tables.{table}.{setting}: {name} is not a column of this table. Use one of {names}."
            "{hint}",
            table=sheet.table,
            setting=setting,
            name=name,
            names=", ".join(sheet.fields),
            hint=did_you_mean(name, sheet.fields),
        )
        for setting in ("columns", "constants")
        for name in getattr(sheet.settings, setting)
        if not sheet.field_named(name)
    ]
    if faults:
        raise InputError(Problem("params.yaml", fault) for fault in faults)


def add_constants(sheet: Sheet) -> None:
    """Make a part of each constant, which holds where nothing else gives a value."""
    for name, text in sheet.settings.constants.items():
        part = sheet.part(name)
        part.title = part.title if part.cells else f"constants.{name}"
        for number in sheet.numbers:
            part.put(number, part.cells.get(number) or tidy(text))


def make_fields(sheet: Sheet) -> list[str]:
    """Put each column of `columns` and each part in place. Returns the headings that gave way."""
    chosen = {
        sheet.field_named(key) or key: [c for name in names for c in sheet.find(name, "columns")]
        for key, names in sheet.settings.columns.items()
        if names
    }
    used = [column for columns in chosen.values() for column in columns]
    used += [column for name in sheet.settings.split for column in sheet.find(name, "split")]
    if len(chosen.get("start", ())) == len(chosen.get("end", ())) > 1:
        pairs = zip(chosen.pop("start"), chosen.pop("end"), strict=True)
        chosen[RANGE] = [*chosen.get(RANGE, ()), *(_range(sheet, *pair) for pair in pairs)]
    for name in (RANGE, *sheet.language.days.words):
        if _are_starts_and_ends(sources := chosen.get(name, [])):
            chosen[name] = [
                _range(sheet, *pair) for pair in zip(sources[::2], sources[1::2], strict=True)
            ]
    made = [_joined(sheet, name, chosen[name]) for name in sheet.fields if name in chosen]
    rivals = [column for column in _rivals(sheet, set(chosen)) if column not in used]
    displaced = [column.title for column in rivals if column.cells]
    split = [c for name in sheet.settings.split for c in sheet.find(name, "split")]
    for column in (*used, *rivals):
        if column.meaning not in _SHARED or column.meaning in chosen or column in split:
            column.clear()
    for column in made:
        _place(sheet, column, chosen[column.day or column.meaning or ""][0])
    for name in sheet.fields:
        if part := sheet.parts.get(name):
            _fill_from(sheet, name, part)
    return displaced


def _are_starts_and_ends(columns: list[SheetColumn]) -> bool:
    """Tell whether some columns hold single times, and so make ranges two by two."""
    filled = [column for column in columns if column.cells]
    are_times = all(
        share(column, lambda cell: seconds_of(cell) is not None) > 0.5 for column in filled
    )
    return bool(filled) and len(columns) % 2 == 0 and are_times


def _rivals(sheet: Sheet, chosen: set[str]) -> Iterator[SheetColumn]:
    """Yield the columns whose headings mean what the mapping takes from others."""
    lost = chosen | ({*_TIMES} if RANGE in chosen else {RANGE} if chosen & {*_TIMES} else set())
    return (column for column in sheet.columns if lost & {column.meaning, column.day})


def _range(sheet: Sheet, start: SheetColumn, end: SheetColumn) -> SheetColumn:
    joined = SheetColumn(f"{_label(sheet, start)} - {_label(sheet, end)}")
    for number in sheet.numbers:
        times = [column.cells.get(number, "") for column in (start, end)]
        if not all(map(cells.is_blank, times)):
            joined.put(number, " - ".join(times).strip())
    return joined


def _joined(sheet: Sheet, name: str, sources: list[SheetColumn]) -> SheetColumn:
    is_day = name in sheet.language.days.words
    declared = COLUMNS[sheet.table].get(name)
    is_list = declared is not None and declared.cells.type is tuple
    separator = "|" if is_list else ", " if is_day or name in ("day", RANGE) else " "
    title = " + ".join(_label(sheet, source) for source in sources)
    column = SheetColumn(title, {}, None if is_day else name, name if is_day else None)
    for number in sheet.numbers:
        texts = [source.cells[number] for source in sources if number in source.cells]
        if len(sources) > 1 and separator != " ":
            texts = [text for text in texts if not cells.is_blank(text)]
        column.put(number, separator.join(texts))
    return column


def _label(sheet: Sheet, column: SheetColumn) -> str:
    """Name a column by its heading, or by its number if it has none."""
    return column.title or column.subtitle or f"#{sheet.columns.index(column) + 1}"


def _place(sheet: Sheet, column: SheetColumn, first_source: SheetColumn) -> None:
    """Put a column where its first source stood, if that is free, under a heading of its own."""
    title, headings = column.title, sheet.language.headings
    is_other_column = headings.meaning(title) and not sheet.language.days.meaning(title)
    if column.day and (re.search(r"\d", title) or is_other_column):
        column.title = column.day  # It would be read as a day and a time, or as that column.
    key, column.made = Vocabulary.key(column.title), True
    if not key or any(key == Vocabulary.key(other.title) for other in sheet.columns):
        column.title += f" ({column.day or column.meaning})"
    if first_source in sheet.columns and not (first_source.title or first_source.cells):
        sheet.columns[sheet.columns.index(first_source)] = column
    else:
        sheet.columns.append(column)


def _fill_from(sheet: Sheet, name: str, part: SheetColumn) -> None:
    """Fill a column's empty cells from a part, or make the column of it."""
    existing = [column for column in sheet.columns if name in (column.meaning, column.day)]
    if existing:
        existing[0].cells = part.cells | existing[0].cells
    else:
        _place(sheet, _joined(sheet, name, [part]), part)
