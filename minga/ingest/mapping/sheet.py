"""A grid taken apart into columns, for the steps of a mapping to work on."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from minga.errors import InputError, Problem
from minga.files import MAX_CELLS, too_many_cells
from minga.ingest.columns import COLUMNS, OWN_NAME, RANGE, TIMETABLES, Language, Vocabulary
from minga.ingest.mapping.patterns import match
from minga.ingest.names import did_you_mean, first_few
from minga.ingest.readers import Grid
from minga.params import TableParams
from minga.translation import message

_NUMBERED = re.compile(r"#([1-9]\d{0,4})")
_ROWS_SEARCHED = 200


@dataclass(eq=False)
class SheetColumn:
    """One column of a sheet, or one that the mapping has made."""

    title: str
    cells: dict[int, str] = field(default_factory=dict)
    """The filled cells, by row number."""
    meaning: str | None = None
    """Minga's name for it, where its heading has one in this table."""
    day: str | None = None
    """The day that heads it."""
    subtitle: str = ""
    """Its cell in a second row of headings."""
    made: bool = False
    """Whether the mapping gave it its meaning, which its heading alone does not tell."""

    def put(self, number: int, text: str) -> None:
        """Write a cell, or clear it."""
        if text:
            self.cells[number] = text
        else:
            self.cells.pop(number, None)

    def clear(self) -> None:
        """Empty the column, headings and all, so that nothing reads it."""
        self.title, self.subtitle, self.cells, self.meaning, self.day = "", "", {}, None, None
        self.made = False


class Sheet:
    """The headings and columns of a grid that holds one table."""

    def __init__(self, grid: Grid, table: str, language: Language, settings: TableParams) -> None:
        """Find the headings, and take the rows under them. Raises InputError if it is too large."""
        self.grid, self.table, self.language, self.settings = grid, table, language, settings
        self.top = self._heading_row() if settings.heading_row is None else settings.heading_row
        """The number of the row of headings, or 0."""
        self.titles, below = self._row(self.top), self._row(self.top + 1)
        self.subtitles = below if self._continues_headings(below) else []
        self.width = len(self.titles) or max(map(len, grid.rows), default=0)
        if self.width * len(grid.rows) > MAX_CELLS:
            raise InputError([Problem(grid.source, too_many_cells(message("the table")))])
        self.numbers = [
            number
            for number, row in enumerate(grid.rows[self.top :], self.top + 1)
            if any(row) and row not in (self.titles, self.subtitles)
        ]
        """The rows of data."""
        self.columns = self._columns()
        self.parts: dict[str, SheetColumn] = {}
        """The columns that patterns have made, by the names of their parts."""

    @property
    def fields(self) -> list[str]:
        """Minga's names for all that this table's columns may hold."""
        columns = list(COLUMNS[self.table])
        return [*columns, RANGE, *self.language.days.words] if self.table in TIMETABLES else columns

    def field_named(self, name: str) -> str | None:
        """Find which of `fields` a key of the settings spells."""
        meaning = self.language.headings.meaning(name) or self.language.days.meaning(name)
        return meaning if meaning in self.fields else None

    def having(self, *meanings: str) -> list[SheetColumn]:
        """List the columns that have one of some meanings."""
        return [column for column in self.columns if column.meaning in meanings]

    def written(self, name: str) -> list[SheetColumn]:
        """Find the columns that a heading, a `#number` or a `{part}` names."""
        key = Vocabulary.key(name) or name
        headed = [
            column
            for column in self.columns
            for title in (column.title, column.subtitle)
            if title and key == (Vocabulary.key(title) or title)
        ]
        if not headed and (numbered := _NUMBERED.fullmatch(name)):
            return self.columns[int(numbered[1]) - 1 :][:1]
        if name.startswith("{") and name.strip("{}") in self.parts:
            return [self.parts[name.strip("{}")]]
        patterned = (c for c in self.columns if "*" in name and match(name, c.title) is not None)
        return list(dict.fromkeys(headed or patterned))

    def find(self, name: str, setting: str) -> list[SheetColumn]:
        """Find a setting's columns, as written or by Minga's name. Raises InputError."""
        meaning = self.field_named(name)
        chosen = [h for key, h in self.settings.columns.items() if self.field_named(key) == meaning]
        if name == meaning and chosen and setting != "columns":
            return [column for heading in chosen[0] for column in self.find(heading, "columns")]
        found = self.written(name)
        if meaning and not found:
            found = [c for c in self.columns if meaning in (c.meaning, c.day)]
            found += [self.parts[meaning]] if meaning in self.parts else []
        if not found:
            titles = [column.title for column in self.columns if column.title]
            advice = message(
                "tables.{table}.{setting} names {name}, which heads no column here. "
                "The headings are {headings}.{hint}",
                table=self.table,
                setting=setting,
                name=name,
                headings=first_few(titles, 20),
                hint=did_you_mean(name, titles),
            )
            raise InputError([Problem(self.grid.source, advice, (self.top,) if self.top else ())])
        return found

    def name_of(self, column: SheetColumn) -> str:
        """Name a column for the settings: by its heading, or by its number if that is unclear."""
        is_clear = column.title and self.written(column.title) == [column]
        return column.title if is_clear else f"#{self.columns.index(column) + 1}"

    def part(self, name: str) -> SheetColumn:
        """Give the column for a pattern's part, making it if need be."""
        name = self.field_named(name) or name
        return self.parts.setdefault(name, SheetColumn(f"{{{name}}}"))

    def remove(self, numbers: set[int]) -> None:
        """Take rows out of the data."""
        self.numbers = [number for number in self.numbers if number not in numbers]
        for column in (*self.columns, *self.parts.values()):
            column.cells = {n: cell for n, cell in column.cells.items() if n not in numbers}

    def _row(self, number: int) -> list[str]:
        return self.grid.rows[number - 1] if 0 < number <= len(self.grid.rows) else []

    def _heading_row(self) -> int:
        """Take the first row with most of the mapping's headings, and then of Minga's."""
        settings = self.settings
        names = [heading for headings in settings.columns.values() for heading in headings]
        named = set(
            map(Vocabulary.key, (*names, *settings.split, *settings.keep, *settings.drop))
        ) - {""}
        rows = self.grid.rows[:_ROWS_SEARCHED]
        widest = max((len(set(row) - {""}) for row in rows), default=0)

        def score(row: list[str]) -> tuple[int, int, bool]:
            titles = list(filter(None, row))
            days = sum(bool(self._day_in(title)) for title in titles)
            known = sum(bool(self.language.headings.meaning(title)) for title in titles)
            found = len(named.intersection(map(Vocabulary.key, titles)))
            # A row of data may name one day, or one role such as Doctor.
            known = known + days if days > 1 or known > 1 else 0
            return found, known, 2 * len(set(titles)) > widest

        return max(range(len(rows)), key=lambda index: score(rows[index]), default=-1) + 1

    def _continues_headings(self, below: list[str]) -> bool:
        """Tell whether a row divides the days above it, each of which heads several columns."""
        pairs = list(zip_longest(self.titles, below, fillvalue=""))
        first = next((p for p, (upper, _) in enumerate(pairs) if self._day_in(upper)), len(pairs))
        repeats = Counter(upper for upper, lower in pairs[first:] if lower)
        names = (lower for upper, lower in pairs[:first] if upper and lower not in ("", upper))
        return (repeats[""] > 0 or max(repeats.values(), default=0) > 1) and not any(names)

    def _columns(self) -> list[SheetColumn]:
        self.width = max(self.width, len(self.subtitles))
        columns, day = [], None
        for _, title, subtitle in zip_longest(range(self.width), self.titles, self.subtitles):
            day = self._day_in(title) if title else day if subtitle else None
            meaning = self._meaning(title or "") or self._meaning(subtitle or "")
            columns.append(SheetColumn(title or "", {}, meaning, day, subtitle or ""))
        for number in self.numbers:
            for column, cell in zip(columns, self.grid.rows[number - 1], strict=False):
                column.put(number, cell)
        first = self.fields[0]
        for column in columns:
            if column.meaning == OWN_NAME:
                column.meaning = None if any(c.meaning == first for c in columns) else first
        return columns

    def _meaning(self, title: str) -> str | None:
        meaning = self.language.headings.meaning(title)
        ignored = set(map(Vocabulary.key, self.settings.ignore))
        if ignored & {Vocabulary.key(title), Vocabulary.key(meaning or title)}:
            return None
        return meaning if meaning in (*self.fields, OWN_NAME) else None

    def _day_in(self, title: str) -> str | None:
        if self.table not in TIMETABLES:
            return None
        days = self.language.days
        first_word = re.match(r"[^\W\d_]{3,}", title)
        return days.meaning(title) or (days.meaning(first_word[0]) if first_word else None)
