"""The steps of a mapping that work row by row: sections, filling down, and rows to leave out."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

from minga.ingest.mapping.patterns import first_match, fixed_text, match
from minga.ingest.mapping.sheet import Sheet, SheetColumn
from minga.translation import message

HOLDS_TIME = re.compile(
    r"\d[:.h][0-5]\d(?![.\d])|(?<![\d/-])\d\d? ?(?:[-–]|a|to) ?\d\d?(?![\d/-])"
    r"|(?<!\d)\d\d? ?(?i:[ap]\.? ?m\.?|h|hs|hrs) ?(?:[-–]|a|to|[aà]s) ?\d"
)


def read_sections(sheet: Sheet) -> list[int]:
    """Give each row the parts of the section rows above it, and return those rows' numbers."""
    if not sheet.settings.sections:
        return []
    held: dict[str, str] = {}
    sections, data = [], set(sheet.numbers)
    for number, row in enumerate(sheet.grid.rows, 1):
        parts = _section(sheet.settings.sections, row) if number != sheet.top else None
        if parts is not None and (number in data or number < sheet.top):
            held |= parts
            sections.append(number)
        elif number in data:
            for name, text in held.items():
                sheet.part(name).put(number, text)
    sheet.remove(set(sections))
    return sections


def _section(patterns: Iterable[str], row: list[str]) -> dict[str, str] | None:
    """Match a row with no times. Only a pattern with a word or a `|` matches several cells."""
    texts = list(dict.fromkeys(filter(None, row)))
    if not texts or any(map(HOLDS_TIME.search, texts)):
        return None
    for pattern in patterns:
        if len(texts) == 1 or re.search(r"[^\W\d]|\|", fixed_text(pattern)):
            parts = match(pattern, (" | " if "|" in pattern else " ").join(texts))
            if parts is not None:
                return parts
    return None


def fill_down(sheet: Sheet, sections: Iterable[int]) -> None:
    """Give the empty cells of the columns in `fill_down` the value above, within a section."""
    numbers, starts = set(sheet.numbers), set(sections)
    for name in sheet.settings.fill_down:
        for column in sheet.find(name, "fill_down"):
            above = ""
            for number in sorted(numbers | starts):
                above = "" if number in starts else column.cells.get(number, above)
                column.put(number, above)


def rows_to_leave_out(sheet: Sheet) -> dict[int, str]:
    """Find the rows that `keep`, `drop` and `skip` leave out, each with the reason."""
    settings = sheet.settings
    if settings.keep or settings.drop or settings.skip:
        _repeat_names(sheet)
    reasons: dict[int, str] = {}
    for number, reason in (*_skipped(sheet), *_filtered(sheet, "drop"), *_filtered(sheet, "keep")):
        reasons.setdefault(number, reason)
    return reasons


def _repeat_names(sheet: Sheet) -> None:
    """Repeat a name that is written once, since the row that holds it may be left out."""
    chosen = {sheet.field_named(key) for key in sheet.settings.columns}

    def columns(name: str) -> list[SheetColumn]:
        return sheet.find(name, "keep") if name in chosen else sheet.having(name)

    if "day" not in sheet.fields or not (names := columns("doctor")):
        return
    others = columns("specialty")
    for above, number in pairwise(sheet.numbers):
        same = all(c.cells.get(number) in (None, c.cells.get(above)) for c in others)
        if number == above + 1 and same and not any(number in c.cells for c in names):
            for column in (*names, *others):
                column.put(number, column.cells.get(above, ""))


def _filtered(sheet: Sheet, setting: str) -> Iterator[tuple[int, str]]:
    for name, patterns in sorted(getattr(sheet.settings, setting).items()):
        columns = sheet.find(name, setting)
        matches = cache(lambda text, patterns=patterns: first_match(patterns, text) is not None)
        for number in sheet.numbers:
            text = " ".join(filter(None, (column.cells.get(number) for column in columns)))
            if matches(text) == (setting == "drop"):
                where = f"tables.{sheet.table}.{setting}"
                yield number, message("{column} ({setting})", column=name, setting=where)


def _skipped(sheet: Sheet) -> Iterator[tuple[int, str]]:
    """Yield hidden and struck rows. Under a day, or in part of a cell, only that text goes."""
    marks, data, where = sheet.grid.marks, set(sheet.numbers), f"tables.{sheet.table}.skip"
    if "hidden" in sheet.settings.skip:
        for number in sorted(marks.hidden_rows & data):
            yield number, message("hidden ({setting})", setting=where)
    if "struck" in sheet.settings.skip:
        for (number, place), rest in marks.struck.items():
            column = sheet.columns[place] if place < sheet.width else SheetColumn("")
            if number in data and not (rest or column.day) and _is_read(sheet, column):
                yield number, message("struck through ({setting})", setting=where)


def _is_read(sheet: Sheet, column: SheetColumn) -> bool:
    headings = (heading for chosen in sheet.settings.columns.values() for heading in chosen)
    return bool(column.meaning) or any(column in sheet.written(heading) for heading in headings)


def skip_cells(sheet: Sheet, left_out: Iterable[int]) -> list[int]:
    """Clear what `skip` leaves out of the rows that stay, and return those rows' numbers."""
    marks, changed = sheet.grid.marks, set()
    stay = set(sheet.numbers).difference(left_out)
    if "struck" in sheet.settings.skip:
        for (number, place), rest in marks.struck.items():
            if number in stay and place < sheet.width:
                sheet.columns[place].put(number, rest)
                changed.add(number)
    if "hidden" in sheet.settings.skip:
        for place in marks.hidden_places.intersection(range(sheet.width)):
            changed.update(stay.intersection(sheet.columns[place].cells))
            sheet.columns[place].clear()
    return sorted(changed)
