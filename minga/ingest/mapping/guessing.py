"""Guesses, from a sheet's headings and contents, the settings that would make it readable."""

import re
from collections.abc import Collection, Iterator
from functools import partial
from statistics import median
from typing import Any

from minga.domain import DAYS
from minga.ingest.columns import RANGE, cells, counts_boxes, looks_like
from minga.ingest.columns.cells import seconds_of
from minga.ingest.mapping import contents
from minga.ingest.mapping.contents import likeness, share
from minga.ingest.mapping.patterns import fixed_text, names_in
from minga.ingest.mapping.rows import HOLDS_TIME
from minga.ingest.mapping.sheet import Sheet, SheetColumn
from minga.ingest.mapping.times import open_start, session_names
from minga.ingest.names import fold

_MOST = 0.6
"""The share of a column's cells that must be of one kind."""
_MOST_SESSIONS = 12


def lacking_fields(sheet: Sheet, wanted: Collection[str]) -> list[str]:
    """List those of some columns that neither a heading nor the settings give."""
    settings = sheet.settings
    patterns = (
        *settings.files,
        *settings.sheets,
        *settings.sections,
        *(p for s in settings.split.values() for p in s),
    )
    named = (*settings.columns, *settings.constants, *names_in(" ".join(patterns)))
    there = {*map(sheet.field_named, named), *(column.meaning for column in sheet.columns)}
    if any(column.day for column in sheet.columns) or there & set(sheet.language.days.words):
        there |= {"day", RANGE}
    if "date" in there:
        there.add("day")
    if "floor" in there:
        there.add("corridor")
    if RANGE in there:
        there |= {"start", "end"}
    return [name for name in wanted if name not in there]


def free_columns(sheet: Sheet) -> list[SheetColumn]:
    """List the filled columns that nothing reads yet."""
    settings = sheet.settings
    names = (
        *(name for chosen in settings.columns.values() for name in chosen),
        *settings.split,
        *settings.ignore,
    )
    taken = [column for name in names for column in sheet.written(name)]
    return [c for c in sheet.columns if c.cells and not (c.meaning or c.day or c in taken)]


def guess_settings(sheet: Sheet, lacking: Collection[str]) -> dict[str, Any]:
    """Guess `columns`, `split` and `sections` for as many lacking columns as are plain to see."""
    free, lacking = free_columns(sheet), list(lacking)
    found: dict[str, list[SheetColumn]] = {}
    settings: dict[str, Any] = {}
    if "day" in lacking:
        language = sheet.language
        candidates = [*sheet.having(RANGE), *free]
        both = [
            c
            for c in candidates
            if share(c, lambda t: contents.is_day_and_hours(t, language)) > _MOST
        ]
        days = [
            c for c in free if share(c, lambda t: contents.starts_with_day(t, language)) > _MOST
        ]
        if both:
            settings["split"] = {sheet.name_of(both[0]): "{day} {hours}"}
            lacking = [name for name in lacking if name not in ("day", "start", "end")]
        elif days := days or [column for column in free if likeness(column, "day") >= 1]:
            found["day"] = days[:1]
        free = [column for column in free if column not in (*both[:1], *days[:1])]
    if times := [name for name in lacking if name in ("start", "end")]:
        found |= _times(free, times)
    if "box" in lacking and (counts := [c for c in free if counts_boxes(c.title)]):
        found["box_count"] = counts[:1]
    taken = [column for columns in found.values() for column in columns]
    names = [name for name in lacking if name not in ("day", "start", "end")]
    floor = ["floor"] if "corridor" in names and not sheet.having("floor") else []
    found |= _names([column for column in free if column not in taken], names + floor)
    if sections := list(dict.fromkeys(_sections(sheet, [n for n in names if n not in found]))):
        settings["sections"] = sorted(sections, key=lambda pattern: -len(fixed_text(pattern)))
    if found:
        chosen = {name: [*map(sheet.name_of, columns)] for name, columns in found.items()}
        settings["columns"] = {
            name: titles if titles[1:] else titles[0] for name, titles in chosen.items()
        }
    return settings


def _times(free: list[SheetColumn], lacking: list[str]) -> dict[str, list[SheetColumn]]:
    if len(lacking) == 2 and (ranges := [c for c in free if share(c, contents.is_hours) > _MOST]):
        return {RANGE: ranges}
    timed = [
        column
        for column in free
        if share(column, lambda cell: seconds_of(cell) is not None) > _MOST
        and (share(column, str.isdigit) < _MOST or any(likeness(column, n) for n in lacking))
        and _usual_time(column) >= 3600  # Less is the length of an appointment.
    ]
    if len(timed) == len(lacking):
        by_heading = [max(timed, key=partial(likeness, name=name)) for name in lacking]
        ordered = by_heading if len(set(by_heading)) == len(timed) else timed
        return {name: [column] for name, column in zip(lacking, ordered, strict=True)}
    if len(lacking) == 2 and len(timed) in (4, 6):
        return {"start": timed[0::2], "end": timed[1::2]}
    if len(lacking) == 2 and (named := [c for c in free if _holds_sessions(c)]):
        return {RANGE: named[:1]}
    return {}


def _usual_time(column: SheetColumn) -> float:
    return median(seconds_of(cell) or 0 for cell in list(column.cells.values())[:100])


def _holds_sessions(column: SheetColumn) -> bool:
    return share(column, lambda cell: contents.is_session(cell) or open_start(cell)) > _MOST or (
        fold(column.title) in ("turno", "jornada", "shift", "session", "sesion", "periodo")
        and len(set(column.cells.values())) <= _MOST_SESSIONS
    )


def _names(free: list[SheetColumn], lacking: list[str]) -> dict[str, list[SheetColumn]]:
    """Pair columns of names with Minga's, the likeliest pair first."""
    pairs = [(likeness(column, name), name, column) for name in lacking for column in free]
    found: dict[str, list[SheetColumn]] = {}
    for score, name, column in sorted(pairs, key=lambda pair: -pair[0]):
        if score >= 1 and name not in found and [column] not in found.values():
            found[name] = [column]
    return found


def _sections(sheet: Sheet, lacking: list[str]) -> Iterator[str]:
    """Yield a pattern for each row whose one text looks like a lacking doctor or specialty."""
    wanted = [name for name in lacking if name in ("doctor", "specialty")]
    if not wanted:
        return
    for row in sheet.grid.rows:
        texts = list(dict.fromkeys(filter(None, row)))
        if not 0 < len(texts) <= 4 or row == sheet.titles or any(map(HOLDS_TIME.search, texts)):
            continue
        pattern = text = " ".join(texts)
        if labels := [m for m in re.finditer(r"(\w+) ?: ?", text) if _label(sheet, m[1]) in wanted]:
            pieces = (f"{m[0]}{{{_label(sheet, m[1])}}}" for m in labels)
            pattern = ("*" if labels[0].start() else "") + " ".join(pieces)
        elif texts[1:]:
            continue
        elif len(wanted) == 2 and (pair := re.fullmatch(r"(.+?)( [-–—/] | ?\()(.+)", text)):
            order = wanted[::-1] if looks_like(pair[1], "specialty") else wanted
            pattern = f"{{{order[0]}}}{pair[2]}{{{order[1]}}}" + (")" if "(" in pair[2] else "")
        elif wanted == ["doctor"] and looks_like(text, "doctor"):
            pattern = "{doctor}"
        elif wanted == ["specialty"] and looks_like(text, "specialty"):
            pattern = "{specialty}"
        if pattern != text:
            yield pattern


def _label(sheet: Sheet, word: str) -> str | None:
    return sheet.language.headings.meaning(word)


def day_pairs(sheet: Sheet) -> dict[str, Any]:
    """Guess `columns` where each day has its starts and its ends, as LUN_INI and LUN_FIN."""
    days: dict[str, list[SheetColumn]] = {}
    for column in sheet.columns:
        if column.day and not sheet.subtitles:
            days.setdefault(column.day, []).append(column)
    filled = [column for columns in days.values() for column in columns if column.cells]
    are_times = all(share(c, lambda cell: ":" in cell and seconds_of(cell)) > _MOST for c in filled)
    if not (filled and are_times) or any(len(columns) % 2 for columns in days.values()):
        return {}
    return {"columns": {day: [*map(sheet.name_of, columns)] for day, columns in days.items()}}


def title_rows(sheet: Sheet) -> list[str]:
    """List the texts that stand alone in their rows, under the headings."""
    rows = (set(sheet.grid.rows[number - 1]) - {""} for number in sheet.numbers)
    return [text for row in rows if len(row) == 1 for text in row if not HOLDS_TIME.search(text)]


def is_plain_name(text: str) -> bool:
    """Tell whether a file's or a sheet's name could be someone's as it is: no date, no `_`."""
    return not re.search(r"[\d_]|horario|agenda|schedule|timetable", text, re.IGNORECASE)


def day_numbers(sheet: Sheet) -> list[str]:
    """List the numbers in the column of days, if it holds nothing else."""
    days = (column for column in sheet.columns if _role(sheet, column) == "day")
    texts = sorted({cell for column in days for cell in column.cells.values()})
    return texts if all(re.fullmatch("[0-7]", text) for text in texts) else []


def unknown_sessions(sheet: Sheet) -> dict[str, list[str]]:
    """Find the names that stand for hours and have none, by the heading that they are under."""
    known, found = set(map(fold, sheet.settings.sessions)), {}
    timed = _columns_of_times(sheet)
    for column in sheet.columns:
        texts = list(dict.fromkeys(column.cells.values())) if column in timed else []
        if share(column, contents.is_hours) < _MOST and not (column.day or column.meaning == "end"):
            # A column of a few words, where hours belong, names sessions whatever the words are.
            texts = [t for t in texts if not re.search(r"\d[:.]\d", t) and seconds_of(t) is None]
            texts = texts if _holds_sessions(column) else [*filter(contents.is_session, texts)]
        else:
            texts = list(filter(contents.is_session, texts))
        heading = column.subtitle or column.title.partition(" ")[2] if column.day else column.title
        if contents.is_session(heading.strip("()")) and share(column, lambda c: len(c) < 3) > _MOST:
            texts = [heading.strip("()")]
        names = (name for text in texts if not cells.is_blank(text) for name in session_names(text))
        if new := {fold(name): name for name in names if fold(name) not in known}:
            found[column.title or column.subtitle] = list(new.values())[:_MOST_SESSIONS]
            known.update(new)
    return found


def open_ends(sheet: Sheet) -> list[tuple[str, int]]:
    """List the texts of the shifts that have no end, each with its start in seconds."""
    timed = [c for c in _columns_of_times(sheet) if _role(sheet, c) not in ("start", "end")]
    texts = (cells.split_ranges(cell)[-1] for column in timed for cell in column.cells.values())
    found = [(text, open_start(text)) for text in dict.fromkeys(texts)]
    starts, ends = ([c for c in sheet.columns if _role(sheet, c) == n] for n in ("start", "end"))
    for start, end in zip(starts, ends, strict=False):
        for number, cell in start.cells.items():
            if not re.search(r"\d", last := end.cells.get(number, "")) and seconds_of(last) is None:
                found.append((f"{cell} - {last}".strip(), seconds_of(cell)))
    return [(text, start) for text, start in dict.fromkeys(found) if start]


def is_under_day(sheet: Sheet, heading: str) -> bool:
    """Tell whether a column holds one day's hours, by its heading or by the settings."""
    return any(column.day or _role(sheet, column) in DAYS for column in sheet.written(heading))


def _role(sheet: Sheet, column: SheetColumn) -> str | None:
    """Give Minga's name for a column, by the settings or else by its heading."""
    for name, headings in sheet.settings.columns.items():
        if any(column in sheet.written(heading) for heading in headings):
            return sheet.field_named(name)
    return column.meaning or column.day


def _columns_of_times(sheet: Sheet) -> list[SheetColumn]:
    roles = ("start", "end", RANGE, *sheet.language.days.words)
    timed = [column for column in sheet.columns if _role(sheet, column) in roles]
    return timed or [column for column in free_columns(sheet) if _holds_sessions(column)][:1]
