"""Finds the columns that hold each of a row's shifts, and those that give its days."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from minga.ingest.columns import RANGE, Vocabulary, cells
from minga.ingest.layouts.day_columns import is_time
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Places
from minga.ingest.layouts.time_headings import TimeHeading, time_heading

TIME_COLUMNS = ("day", "start", "end", RANGE)


@dataclass(frozen=True)
class ShiftColumns:
    """Where a row holds one shift, or several in one cell."""

    places: tuple[int, ...]
    """A column of ranges, or a column of starts and one of ends."""
    days: tuple[str, ...] = ()
    """The days that head it."""
    half: str | None = None
    """The part of the day that heads it."""
    number: str | None = None
    day_places: tuple[int, ...] = ()
    """The columns whose cells name its days."""
    marks: tuple[tuple[int, tuple[str, ...]], ...] = ()
    """The columns that are headed by days, and are marked on the days of this shift."""

    def all_places(self) -> Iterator[int]:
        """Yield every column that is read for this shift."""
        yield from (*self.places, *self.day_places, *(place for place, _ in self.marks))


def shift_columns(
    grid: TableGrid, titles: list[str], places: Places, top: int
) -> list[ShiftColumns]:
    """List a timetable's shifts from left to right. `top` is the last row of headings."""
    headings = {
        place: heading
        for place, title in enumerate(titles)
        if title and not grid.ignores(title) and (heading := time_heading(title, grid.language))
    }
    found = [*_plain(titles, places), *_qualified(headings)]
    across = [shift for shift in found if shift.days]
    has_days = "day" in places and not grid.language.is_fallback(titles[places["day"][0]])
    if across and not has_days:
        undated = [s for s in found if not s.days and _has_times(grid, s, top)]
        if undated and not any(_has_times(grid, shift, top) for shift in across):
            marks = tuple((shift.places[0], shift.days) for shift in across)
            return [replace(shift, marks=marks) for shift in undated]
        across = [_with_unheaded_end(grid, titles, shift, top) for shift in across]
        beside = (more for shift in across for more in _unheaded(grid, titles, shift, top))
        return _in_order([*across, *beside]) if "day" not in places or not undated else []
    undated = [shift for shift in found if not shift.days]
    named = _plain(titles, places)
    if not named:  # Headings such as Turno say too little, so their cells decide.
        vague = [p for p, heading in headings.items() if heading == TimeHeading(RANGE)]
        undated += [ShiftColumns((place,)) for place in vague]
        edges = ([p for p, h in headings.items() if h == TimeHeading(e)] for e in ("start", "end"))
        undated += map(ShiftColumns, list(zip(*edges, strict=False))[:1])
    sure = [
        shift
        for shift in undated
        if shift in named or len(shift.places) == 2 or _has_times(grid, shift, top)
    ]
    if any(shift.half for shift in sure) and not named:
        sure += [shift for shift in undated if shift.half and shift not in sure]
    return _with_days(_in_order(sure), headings, places.get("day", []))


def _in_order(shifts: list[ShiftColumns]) -> list[ShiftColumns]:
    return sorted(shifts, key=lambda shift: shift.places)


def _plain(titles: list[str], places: Places) -> list[ShiftColumns]:
    """Pair plain starts and ends. Only a repeat of the very same headings is another shift."""
    columns = [places.get("start", []), places.get("end", [])]
    columns = [places[RANGE]] if RANGE in places else columns
    same = all(
        len({Vocabulary.key(titles[place]) for place in repeats}) == 1 for repeats in columns
    )
    count = None if same and len(set(map(len, columns))) == 1 else 1
    return [ShiftColumns(found) for found in zip(*columns, strict=False)][:count]


def _qualified(headings: dict[int, TimeHeading]) -> Iterator[ShiftColumns]:
    """Pair the starts and ends that name the same day, part of the day and number."""
    waiting: dict[tuple[object, ...], dict[str, int]] = {}
    for place, heading in headings.items():
        shift = ShiftColumns((place,), heading.days, heading.half, heading.number)
        if heading.is_plain:
            continue
        if heading.role == RANGE:
            yield shift
        elif heading.role != "day":
            edges = waiting[heading.shift] = waiting.get(heading.shift, {}) | {heading.role: place}
            if len(edges) == 2:
                del waiting[heading.shift]
                yield replace(shift, places=(edges["start"], edges["end"]))


def _with_unheaded_end(
    grid: TableGrid, titles: list[str], shift: ShiftColumns, top: int
) -> ShiftColumns:
    """Pair a day's column of single times with the next, if that has no heading and is alike."""
    first = shift.places[0]
    if len(shift.places) == 2 or titles[first + 1 : first + 2] != [""]:
        return shift
    columns = [[c for c in _column(grid, p, top) if c[0].isdigit()] for p in (first, first + 1)]
    if all(
        texts and all(map(is_time, texts)) and not any(map(cells.is_range, texts))
        for texts in columns
    ):
        return replace(shift, places=(first, first + 1))
    return shift


def _unheaded(
    grid: TableGrid, titles: list[str], shift: ShiftColumns, top: int
) -> Iterator[ShiftColumns]:
    """Yield the columns with no heading that a day's heading is merged over, or stands beside."""
    place = shift.places[0] + 1
    while len(shift.places) == 1 and place < len(titles) and not titles[place]:
        beside = replace(shift, places=(place,))
        filled = [cell for cell in _column(grid, place, top) if not cells.is_blank(cell)]
        if filled and not any(cells.holds_ranges(cell, loosely=True) for cell in filled):
            return
        if filled:
            yield beside
        place += 1


def _with_days(
    shifts: list[ShiftColumns], headings: dict[int, TimeHeading], plain: list[int]
) -> list[ShiftColumns]:
    """Give each shift the column of days that has its number, or else those that no shift has."""
    if len(plain) == len(shifts) > 1:
        return [replace(s, day_places=(day,)) for s, day in zip(shifts, plain, strict=True)]
    others = {p: h.shift for p, h in headings.items() if h.role == "day" and not h.is_plain}
    claimed = {((), shift.half, shift.number) for shift in shifts}
    common = (*plain[:1], *(place for place, key in others.items() if key not in claimed))
    return [
        replace(
            shift,
            day_places=tuple(
                p for p, key in others.items() if key == ((), shift.half, shift.number)
            )
            or common,
        )
        for shift in shifts
    ]


def _column(grid: TableGrid, place: int, top: int) -> Iterator[str]:
    return (row[place] for row in grid.rows[top:] if place < len(row) and row[place])


def _has_times(grid: TableGrid, shift: ShiftColumns, top: int) -> bool:
    if len(shift.places) == 2:
        return any(cell[0].isdigit() for cell in _column(grid, shift.places[0], top))
    return any(cells.holds_ranges(cell, True) for cell in _column(grid, shift.places[0], top))
