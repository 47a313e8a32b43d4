"""Times that no shift took: in unread columns, above the headings, and in unread sheets.

Each is an error, since it may be a shift that would otherwise be lost.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache

from minga.errors import Problem
from minga.ingest.advice import lines_to_add
from minga.ingest.columns import RANGE, WEEKDAYS, cells, plain_words
from minga.ingest.columns.cells import seconds_of
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body
from minga.ingest.names import did_you_mean
from minga.ingest.readers import Grid
from minga.translation import message

_MOST_TEXT = 2000
_DATE = re.compile(r"(?<!\d)(?!1899|1900)(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})t?")
_RANGE = re.compile(rf"(?<![\w:./-])(?:{cells.RANGE_PATTERN})(?![\w:/]|[-.]\d)")
_CLOCK = re.compile(r"(?<![\d:])\d\d?(?::[0-5]\d|h[0-5]\d\b| ?[ap]\.? ?m\b)")
_CLOCK_LIKE = re.compile(r"\d[:.h]\d\d|\d ?[ap]\.? ?m")
_DURATION = re.compile(
    r"\b(dura|total|interval|tiempo|tempo|rendimiento|length|slot|carga|minut|contra|frecuencia"
    r"|horas|hours|hrs)"
)
_NOT_HOURS = re.compile(r"\b(edad|edades|ages?|idade|etari[ao]|cupos?|anexo|ext|id|codigo|code)\b")
_EDGE = re.compile(r"\b(inicio|desde|entrada|start|from|fin|fim|hasta|salida|saida|termino|end)\b")


@lru_cache(maxsize=8192)
def ranges_in(text: str) -> tuple[tuple[int, int, bool], ...]:
    """Find the ranges of times in any text: each start and end, and whether it is surely one.

    `8:00-12:00` is surely one, and so is `sábado 9 a 12`. `8-12` may be anything.
    """
    plain, found = _DATE.sub(" ", cells.standard(text[:_MOST_TEXT])), []
    for written in _RANGE.findall(plain):
        with suppress(cells.CellError):
            start, end = cells.time_range(written)
            in_order = start < end or end < 8 * cells.HOUR < start < 13 * cells.HOUR
            by_day = in_order and start >= 6 * cells.HOUR and end <= 22 * cells.HOUR
            has_day = any(len(word) > 2 and WEEKDAYS.meaning(word) for word in plain_words(plain))
            sure = bool(_CLOCK_LIKE.search(written)) or has_day or (by_day and "h" in written)
            if max(start, end) <= cells.DAY_SECONDS and (sure or (by_day and written == plain)):
                found.append((start, end, sure))
    return tuple(found)


@lru_cache(maxsize=8192)
def mentions_time(text: str) -> bool:
    """Tell whether a text has a time or a range in it. The time of a date is no shift's."""
    if not any(map(str.isdigit, text)):
        return False
    if _has_range(text):
        return True
    plain = cells.standard(text[:_MOST_TEXT])
    return bool(_CLOCK.search(plain)) and not _DATE.search(plain)


def may_hold_times(text: str) -> bool:
    """Tell whether a text mentions a time, or starts with what could be a range, such as 8-12."""
    return mentions_time(text) or cells.holds_ranges(text, loosely=True)


def _has_range(text: str) -> bool:
    return any(sure for _, _, sure in ranges_in(text))


def _is_time(text: str) -> bool:
    """Tell whether a cell is a time of day and nothing else. Up to 01:00, it is a duration."""
    if not mentions_time(text):
        return False
    return cells.has_open_end(text) if (time := seconds_of(text)) is None else time > cells.HOUR


def in_columns(
    grid: TableGrid,
    titles: list[str],
    body: Body,
    unread: dict[int, str],
    read: Collection[int],
    across: bool,
) -> Iterator[Problem]:
    """Refuse each unread column that holds times. `read` has the places of the times that were."""
    for place, title in unread.items():
        filled = {n: r[place] for n, r in body.items() if not grid.language.is_day_off(r[place])}
        if grid.language.headings.meaning(title) in ("start", "end", RANGE):
            filled = {n: c for n, c in filled.items() if not _repeats(c, body[n], read)}
        hint = did_you_mean(title.partition(" ")[0], grid.language.days.spellings)
        lost = _holding_times(title, filled, bool(hint))
        if place + 1 in unread and not lost and _is_later_shift(body, filled, place, read):
            lost = tuple(filled)
        if lost:
            advice = _advice(grid, titles[place] or f"#{place + 1}", across, hint)
            yield Problem(grid.source, advice, lost, title, filled[lost[0]])


def _holding_times(title: str, filled: dict[int, str], near_a_day: bool) -> tuple[int, ...]:
    """Find the rows with times. Bare numbers count only where the heading or the column says so."""
    if mentions_time(title):
        return tuple(filled)
    words = " ".join(plain_words(title))
    of_hours = not _NOT_HOURS.search(words)
    texts = set(filled.values())
    loosely = of_hours and 2 * sum(bool(ranges_in(text)) for text in texts) >= len(texts)
    timed = {
        text
        for text in texts
        if _has_range(text)
        or (loosely and ranges_in(text))
        or (near_a_day and cells.holds_ranges(text, loosely=True))
        or (_is_time(text) and not _DURATION.search(words))
        or (of_hours and _EDGE.search(words) and (seconds_of(text) or 0) > cells.HOUR)
    }
    return tuple(number for number, text in filled.items() if text in timed)


def _is_later_shift(body: Body, filled: dict[int, str], place: int, read: Collection[int]) -> bool:
    """Tell whether a column and the next could be, in every row, a shift after the row's own."""
    for number in filled:
        row = body[number]
        latest = max((seconds_of(row[taken]) or 0 for taken in read), default=0)
        start, end = seconds_of(row[place]) or 0, seconds_of(row[place + 1]) or 0
        if not cells.NOON <= latest <= start < end:
            return False
    return True


def in_names(grid: TableGrid, title: str, names: dict[int, str]) -> Iterator[Problem]:
    """Refuse a range in place of a doctor's name, in rows that have no other times."""
    for number, name in names.items():
        if _has_range(name):
            advice = message(
                "this row holds times where a doctor's name should be. Write them as a shift. If "
                "it is only a note, leave it out."
            )
            cure = lines_to_add(grid.table, drop={title: [name]})
            yield Problem(grid.source, advice + " " + cure, (number,), title, name)


def _repeats(cell: str, row: list[str], read: Collection[int]) -> bool:
    def times(text: str) -> set[int | None]:
        return {edge for found in ranges_in(text) for edge in found[:2]} or {seconds_of(text)}

    return times(cell) <= {time for place in read for time in times(row[place])} - {None}


def _advice(grid: TableGrid, title: str, across: bool, hint: str) -> str:
    if across:
        cause = message(
            "this column holds times, but its heading names no day.{hint} Correct the heading, or "
            "add it to aliases.days.",
            hint=hint,
        )
    else:
        cause = message(
            "this column holds times, which were not read. If they are shifts, give them a row or "
            "columns of their own in availability, such as start 2 and end 2."
        )
    cure = lines_to_add(grid.table, ignore=[title])
    return (
        cause + " " + message("If they are not to be planned, set the column aside.") + " " + cure
    )


def in_notes(grid: TableGrid, body: Body, unread: dict[int, str]) -> Iterator[Problem]:
    """Warn of unread cells that mention a time among other words."""
    for place, title in unread.items():
        noted = [
            n for n, r in body.items() if mentions_time(r[place]) and seconds_of(r[place]) is None
        ]
        if noted:
            advice = message("this mentions a time, and was not read.")
            yield Problem(grid.source, advice, tuple(noted), title, body[noted[0]][place])


def above_headings(grid: TableGrid, top: int) -> tuple[list[Problem], list[Problem]]:
    """Refuse the times above the headings, and warn of titles that only mention one."""
    errors, warnings = [], []
    for number, row in enumerate(grid.rows[: top - 1], 1):
        timed = [c for c in row if mentions_time(c) or (ranges_in(c) and sum(map(bool, row)) > 1)]
        if not timed:
            continue
        has_day = any(map(WEEKDAYS.meaning, plain_words(timed[0])))
        is_shift = cells.holds_ranges(timed[0], True) or (has_day and _has_range(timed[0]))
        if len(timed) > 1 or is_shift:
            advice = message(
                "this row holds times, but is above the headings. Move it below them. If it is "
                "only a title, say where the headings are."
            )
            cure = lines_to_add(grid.table, heading_row=top)
            errors.append(Problem(grid.source, advice + " " + cure, (number,), value=timed[0]))
        else:
            advice = message("this mentions a time, and was not read.")
            warnings.append(Problem(grid.source, advice, (number,), value=timed[0]))
    return errors, warnings


def first_time(grid: Grid) -> tuple[int, str] | None:
    """Find the first cell of a sheet that is a time or holds a range, with its row's number."""
    for number, row in enumerate(grid.rows, 1):
        for cell in row:
            if any(map(str.isdigit, cell)) and (_is_time(cell) or _has_range(cell)):
                return number, cell
    has_days = any(WEEKDAYS.meaning(cell) for row in grid.rows for cell in row if len(cell) > 2)
    loose = ((n, cell) for n, row in enumerate(grid.rows, 1) for cell in row if ranges_in(cell))
    return next(loose, None) if has_days else None


def hours_in(texts: list[str]) -> tuple[int, float]:
    """Count the ranges in some cells, and their hours."""
    lengths = [(end - start) % cells.DAY_SECONDS for t in texts for start, end, _ in ranges_in(t)]
    return len(lengths), sum(lengths) / cells.HOUR
