"""Title rows that give the rows under them their doctor, specialty, day, corridor or floor."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from minga.errors import Problem
from minga.ingest.columns import DayReader, cells
from minga.ingest.layouts.dated_days import written_date
from minga.ingest.layouts.stray_times import may_hold_times, mentions_time
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Places, filled_rows
from minga.ingest.layouts.title_parts import TitlePart, title_parts
from minga.translation import message

_UNCLEAR = message(
    "it is unclear what this title names. Label its parts, as in Doctor: Ana Soto - Specialty: "
    "Urology, or give it a pattern."
)


@dataclass(frozen=True)
class Sections:
    """A table's title rows, and what they say of the rows of data."""

    titles: list[int] = field(default_factory=list)
    cells: dict[str, dict[int, str]] = field(default_factory=dict)
    """By column, and by the number of the row of data."""
    unclear: list[Problem] = field(default_factory=list)

    def gives(self, column: str) -> bool:
        """Tell whether any title gives this column."""
        return bool(self.cells.get(column))

    def give(self, values: dict[str, str], rows: list[int]) -> None:
        """Note what holds for some rows of data."""
        for column, value in values.items():
            if value:
                self.cells.setdefault(column, {}).update(dict.fromkeys(rows, value))


@dataclass(frozen=True)
class _Block:
    """Some title rows, and the rows of data under them."""

    titles: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


def find_sections(
    grid: TableGrid, heading_rows: tuple[int, ...], places: Places, needs_day: bool
) -> Sections:
    """Find a table's titles. `places` has the columns that its headings give."""
    if grid.table not in ("availability", "boxes"):
        return Sections()
    rows = filled_rows(grid, heading_rows)
    above = [n for n, row in enumerate(grid.rows[: heading_rows[0] - 1], 1) if any(row)]
    if grid.table == "boxes":
        return _of_boxes(grid, [*above, *rows], heading_rows[0], places)
    above = [n for n in above if not any(map(mentions_time, grid.rows[n - 1]))]
    if "doctor" not in places:
        titles = {n for n, row in rows.items() if not any(_is_data(grid, cell) for cell in row)}
        return _of_doctors(grid, _blocks(above, rows, titles), places)
    return _of_groups(grid, above, rows, places, needs_day)


def _blocks(above: list[int], rows: Collection[int], titles: set[int]) -> list[_Block]:
    blocks = [_Block(list(above))]
    for number in rows:
        if number in titles and blocks[-1].rows:
            blocks.append(_Block())
        (blocks[-1].titles if number in titles else blocks[-1].rows).append(number)
    return blocks


def _names_days(grid: TableGrid, cell: str) -> bool:
    with suppress(cells.CellError):
        days = grid.language.days
        return bool(len(cell) > 1 and (written_date(cell, days) or DayReader(days).read(cell)))
    return False


def _is_data(grid: TableGrid, cell: str) -> bool:
    if not cell:
        return False
    return may_hold_times(cell) or grid.language.is_day_off(cell) or _names_days(grid, cell)


def _of_doctors(grid: TableGrid, blocks: list[_Block], places: Places) -> Sections:
    """Read a block for each doctor. Titles above the first block may be the whole sheet's."""
    sections, specialty = Sections(), ""
    depth = max((len(block.titles) for block in blocks[1:] if block.rows), default=0)
    for block in blocks:
        parts = {n: title_parts(grid.rows[n - 1], grid.language) for n in block.titles}
        if block is blocks[0]:
            near = block.titles[-max(depth, 1) :]
            parts = {
                n: row
                for n, row in parts.items()
                if n in near or _of(row, "specialty") or _of(row, "doctor")
            }
        sections.titles.extend(block.titles)
        if not block.rows:
            continue
        found = _doctor_and_specialty(list(parts.values()), "specialty" in places, bool(depth))
        if found is None:
            if block is blocks[0] and not depth:
                return Sections()
            text = next(filter(None, grid.rows[block.titles[-1] - 1])) if block.titles else None
            at = tuple(block.titles[-max(depth, 1) :] or block.rows[:1])
            sections.unclear.append(Problem(grid.source, _UNCLEAR, at, value=text))
            continue
        doctor, titled = found
        rows_with = [row for row in parts.values() if any(part.text == titled for part in row)]
        if titled:  # On a row of its own, a specialty holds for the doctors who follow too.
            specialty = "" if any(part.text == doctor for part in rows_with[-1]) else titled
        sections.give({"doctor": doctor, "specialty": titled or specialty}, block.rows)
    return sections if sections.gives("doctor") or len(sections.unclear) > 1 else Sections()


def _of(parts: list[TitlePart], kind: str) -> list[str]:
    return [part.text for part in parts if part.kind == kind]


def _doctor_and_specialty(
    titles: list[list[TitlePart]], has_specialties: bool, has_blocks: bool
) -> tuple[str, str] | None:
    """Find the doctor and the specialty in a block's titles. An unknown part may be either."""
    parts = [part for title in titles for part in title]
    doctors, specialties, unknown = (_of(parts, k) for k in ("doctor", "specialty", "unknown"))
    if not doctors and len(unknown) == 1:
        beside_specialty = any(_of(t, "unknown") and _of(t, "specialty") for t in titles)
        if has_blocks or beside_specialty:
            doctors, unknown = unknown, []
    if len(doctors) != 1:
        return None
    if not (specialties or has_specialties):
        if len(unknown) > 1:
            return None
        specialties = unknown
    return doctors[0], "".join(specialties[-1:])


def _of_groups(
    grid: TableGrid, above: list[int], rows: dict[int, list[str]], places: Places, needs_day: bool
) -> Sections:
    """Read the rows that head a specialty or a day, in a table that names its doctors."""
    sections = Sections()
    last = max(places[column][0] for column in ("doctor", "specialty", "day") if column in places)
    at_left = [*above, *(number for number, row in rows.items() if any(row[: last + 1]))]
    lone = {n: part for n in at_left if (part := _lone_part(grid, n, needs_day))}
    kinds = {n: lone[n].kind for n in rows if n in lone}
    for number, kind in _unknown_titles(grid, rows, kinds, places):
        kinds[number] = kind
        if kind == "unclear":
            problem = Problem(grid.source, _UNCLEAR, (number,), value=lone[number].text)
            sections.unclear.append(problem)
    titles = {n for n, kind in kinds.items() if kind in ("specialty", "day", "place", "unclear")}
    for number in above:
        kinds[number] = lone[number].kind if number in lone else ""
    first_is_bare = next(iter(rows), None) not in titles
    if above and first_is_bare and kinds[above[-1]] == "unknown" and "specialty" in kinds.values():
        kinds[above[-1]] = "specialty" if "specialty" not in map(kinds.get, above) else ""
    above = [number for number in above if kinds[number] in ("specialty", "day")]
    if "specialty" in places and not titles:
        above = [number for number in above if kinds[number] == "day"]
    current: dict[str, str] = {}
    for block in _blocks(above, rows, titles):
        sections.titles.extend(block.titles)
        if any(kinds[number] == "place" for number in block.titles):
            current.pop("specialty", None)
        current |= {
            kinds[n]: lone[n].text for n in block.titles if kinds[n] in ("specialty", "day")
        }
        sections.give(current, block.rows)
    return sections


def _lone_part(grid: TableGrid, number: int, needs_day: bool) -> TitlePart | None:
    """Say what a row holds, if that is one text, with or without a label."""
    row = grid.rows[number - 1]
    filled = list(dict.fromkeys(filter(None, row)))
    has_label = filled[0].endswith(":")
    if len(filled) > (2 if has_label else 1):
        return None
    if _names_days(grid, filled[0]):
        return TitlePart(filled[0], "day") if needs_day else None
    if any(_is_data(grid, cell) for cell in filled):
        return None
    parts = title_parts(row, grid.language)
    ranked = (p for kind in ("doctor", "specialty", "remark") for p in parts if p.kind == kind)
    return next(ranked, parts[0] if len(parts) == 1 else None)


def _unknown_titles(
    grid: TableGrid, rows: dict[int, list[str]], kinds: dict[int, str], places: Places
) -> Iterator[tuple[int, str]]:
    """Tell a specialty that is not known by its name from a doctor who has no times."""
    doctor, merged = places["doctor"][0], {number for number, _ in grid.spans}

    def name(number: int) -> str:
        return "".join(rows.get(number, [])[doctor : doctor + 1])

    has_sections = "specialty" in kinds.values()
    in_capitals = any(name(number).isupper() for number in rows if number not in kinds)
    a_row_a_shift = "day" in places
    for number, kind in list(kinds.items()):
        if name(number) and number + 1 in rows and not name(number + 1):
            yield number, "doctor"
        elif kind == "unknown" and "specialty" not in places:
            stands_out = number in merged or (name(number).isupper() and not in_capitals)
            opens_table = a_row_a_shift and next(iter(rows)) in kinds and number + 1 in rows
            if stands_out or opens_table or not name(number):
                yield number, "specialty" if number + 1 in rows or number + 2 in rows else "remark"
            elif has_sections:
                yield number, "unclear"


def _of_boxes(grid: TableGrid, numbers: list[int], top: int, places: Places) -> Sections:
    """Read rows such as `Pasillo A` and `Piso 2`, where no column says the same."""
    sections = Sections()
    current: dict[str, str] = {}
    for number in numbers:
        filled = list(filter(None, grid.rows[number - 1]))
        words = re.split(r":? ", filled[0]) if len(filled) == 1 else []
        ends = (words[0], words[-1]) if 1 < len(words) <= 4 else ()
        named = map(grid.language.headings.meaning, ends)
        if column := next(
            (c for c in named if c in ("corridor", "floor") and c not in places), None
        ):
            sections.titles.append(number)
            current = {"floor": current.get("floor", ""), column: filled[0]}
        elif number > top:
            sections.give(current, [number])
    return sections
