"""The steps of a mapping that give hours to named sessions, and to shifts with an open end."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache

from minga.domain import clock
from minga.errors import InputError, Problem
from minga.ingest.columns import RANGE, cells
from minga.ingest.mapping.sheet import Sheet, SheetColumn
from minga.ingest.names import fold
from minga.translation import message

_BETWEEN = re.compile(r"\s*[,;/|&+]\s*|\s+(?:y|e|and)\s+", re.IGNORECASE)
_CLOCK = r"\d{1,2}(?:[:.h]\d\d(?::\d\d)?)?(?: ?(?:[ap]\.? ?m\b\.?|(?:horas|hrs?|hs?)\b\.?))?"
_FROM = r"(?:de|desde(?: las?)?|from|a partir d[ae]s?(?: las?)?) "
_OPEN_END = re.compile(
    rf"(?:{_FROM})?(?P<start>{_CLOCK})(?: ?[-‐‑–—−+]| (?=\D))\D*|{_FROM}(?P<only>{_CLOCK})|"
    r"(?P<bare>\d{1,2}[:.h]\d\d(?::\d\d)?(?: ?[ap]\.? ?m\.?)?)",
    re.IGNORECASE,
)


def open_start(text: str) -> int | None:
    """Give the start, in seconds, of a range with no end, such as `8:00 - until done`."""
    if len(text) <= 100 and (found := _OPEN_END.fullmatch(text)):
        with suppress(cells.CellError):
            cells.time_range(text)  # Such as `8 - noon`.
            return None
        with suppress(cells.CellError):
            return cells.time_of_day(found["start"] or found["only"] or found["bare"])
    return None


def session_names(text: str) -> list[str]:
    """Split a cell that may name several sessions, such as `Mañana y Tarde`."""
    return [name for name in _BETWEEN.split(text) if name]


def is_mark(text: str) -> bool:
    """Tell whether a cell says yes, as an x does."""
    with suppress(cells.CellError):
        return cells.is_marked(text)
    return False


def give_sessions_hours(sheet: Sheet) -> None:
    """Write each session of `sessions` as its range, in cells and in headings."""
    if not sheet.settings.sessions:
        return
    hours = cache(_session_reader(sheet))
    across = not sheet.having("day")
    if across:
        for column in sheet.columns:
            _head_with_hours(sheet, column, hours)
    elif not sheet.having("start", RANGE):
        _join_marked_sessions(sheet, hours)
    others = [c for c in sheet.columns if not (c.meaning or c.day) and _most(c, hours)]
    for start, end in zip(sheet.having("start"), sheet.having("end"), strict=False):
        _fill_pair(sheet, start, end, others, hours)
    days = [column for column in sheet.columns if column.day and not column.meaning]
    needs_hours = not across or any(is_mark(cell) for day in days for cell in day.cells.values())
    if others and needs_hours and not sheet.having("start", RANGE):
        others[0].meaning, others[0].made = RANGE, True
    if across and not days:
        days = others
    for column in (*sheet.having(RANGE), *days):
        column.cells = {number: hours(cell) or cell for number, cell in column.cells.items()}


def _session_reader(sheet: Sheet) -> Callable[[str], str | None]:
    """Make what turns the sessions in a cell into ranges. Raises InputError for a bad setting."""
    known = {}
    for name, text in sorted(sheet.settings.sessions.items()):
        try:
            for written in cells.split_ranges(text) or [""]:
                cells.time_range(written)
        except cells.CellError as error:
            raise _bad_setting(sheet, f"sessions.{name}", error, text) from None
        known[fold(name)] = text

    def hours(text: str) -> str | None:
        for names in ([text], session_names(text), re.split(r"[ -]+", text)):
            found = [known.get(fold(name)) for name in names]
            timed = [f or name for f, name in zip(found, names, strict=True)]
            if any(found) and all(cells.holds_ranges(t, loosely=True) for t in timed):
                return ", ".join(timed)
        return None

    return hours


def _most(column: SheetColumn, test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in column.cells.values()) > len(column.cells)


def _head_with_hours(sheet: Sheet, column: SheetColumn, hours: Callable[[str], str | None]) -> None:
    """Turn the marks under a heading such as `Lunes AM` into that session's range."""
    rest = column.title.partition(" ")[2]
    session = hours(column.subtitle) or (column.day and hours(rest.strip("()-– ")))
    if session and column.day:
        column.cells = {n: session if is_mark(cell) else cell for n, cell in column.cells.items()}
        column.title = " ".join(filter(None, (column.title or column.day, column.subtitle)))
        column.subtitle, column.made = "", True
    elif all(is_mark(cell) or not _says(cell) for cell in column.cells.values()):
        column.title = hours(column.title) or column.title  # The days are in the row above.


def _join_marked_sessions(sheet: Sheet, hours: Callable[[str], str | None]) -> None:
    """Make a column of hours of the columns that are headed by a session, and marked."""
    marked = [column for column in sheet.columns if hours(column.title)]
    if marked:
        joined = SheetColumn(" + ".join(column.title for column in marked), {}, RANGE, made=True)
        for number in sheet.numbers:
            found = ((c.title, c.cells.get(number, "")) for c in marked)
            texts = (title if is_mark(cell) else cell for title, cell in found if _says(cell))
            joined.put(number, ", ".join(texts))
        for column in marked:
            column.clear()
        sheet.columns.append(joined)


def _says(cell: str) -> bool:
    """Tell whether a cell holds anything but a blank or a no."""
    with suppress(cells.CellError):
        return cells.is_marked(cell)
    return True


def _fill_pair(
    sheet: Sheet,
    start: SheetColumn,
    end: SheetColumn,
    others: list[SheetColumn],
    hours: Callable[[str], str | None],
) -> None:
    """Give a row with no times those of its session, if that is one range."""
    for number in sheet.numbers if start is sheet.having("start")[0] else list(start.cells):
        first, last = start.cells.get(number, ""), end.cells.get(number, "")
        named = [first] if first else [column.cells.get(number, "") for column in others]
        ranges = cells.split_ranges(next(filter(None, map(hours, named)), ""))
        if len(ranges) == 1 and last in ("", first):
            for column, seconds in zip((start, end), cells.time_range(ranges[0]), strict=True):
                column.put(number, clock(seconds // 60))


def spread_hours_to_marks(sheet: Sheet) -> None:
    """Where a row has its hours once and marks under the days, write the hours at each mark."""
    days = [column for column in sheet.columns if column.day]
    times = sheet.having(RANGE)[:1] or [*sheet.having("start")[:1], *sheet.having("end")[:1]]
    if sheet.having("day") or any(column.day for column in times):
        return
    marks = [(day, n) for day in days for n, cell in day.cells.items() if is_mark(cell)]
    if times and marks:
        for day, number in marks:
            hours = " - ".join(column.cells.get(number, "") for column in times)
            day.put(number, hours.strip() if hours.strip(" -") else day.cells[number])
        for column in times:
            column.clear()


def close_open_ends(sheet: Sheet) -> list[int]:
    """End each shift that has no end as `open_end` says, and return the rows' numbers."""
    if not sheet.settings.open_end:
        return []
    end_after, closed = _end_finder(sheet), []
    for column in (c for c in sheet.columns if c.meaning == RANGE or (c.day and not c.meaning)):
        for number, cell in column.cells.items():
            *whole, last = cells.split_ranges(cell)
            if (start := open_start(last)) is not None and (end := end_after(start)):
                column.cells[number] = ", ".join((*whole, f"{clock(start // 60)} - {end}"))
                closed.append(number)
    for starts, ends in zip(sheet.having("start"), sheet.having("end"), strict=False):
        for number, cell in starts.cells.items():
            with suppress(cells.CellError):
                if _is_open(ends.cells.get(number, "")) and not cells.is_blank(cell):
                    ends.put(
                        number, end_after(cells.time_of_day(cell)) or ends.cells.get(number, "")
                    )
                    closed.append(number)
    return sorted(set(closed))


def _is_open(end: str) -> bool:
    """Tell whether an end is empty, or is words that name no time."""
    cells.require_intact(end)
    with suppress(cells.CellError):
        cells.time_of_day(end)
        return False
    return not re.search(r"\d", end)


def _end_finder(sheet: Sheet) -> Callable[[int], str | None]:
    """Make what gives a start its end. Raises InputError for a bad setting."""

    def seconds(texts: Iterable[str]) -> list[int]:
        try:
            return [cells.time_of_day(text.lstrip("+")) for text in texts]
        except cells.CellError as error:
            raise _bad_setting(sheet, "open_end", error, ", ".join(written)) from None

    written = sheet.settings.open_end
    times = seconds(text for text in written if not text.startswith("+"))
    lengths = seconds(text for text in written if text.startswith("+"))

    def end_after(start: int) -> str | None:
        ends = [end for end in (*times, *(start + length for length in lengths)) if end > start]
        return clock(min(*ends, cells.DAY_SECONDS) // 60) if ends else None

    return end_after


def _bad_setting(sheet: Sheet, key: str, error: Exception, value: str) -> InputError:
    advice = message("tables.{table}.{key}: {fault}", table=sheet.table, key=key, fault=error)
    return InputError([Problem("params.yaml", advice, value=value)])
