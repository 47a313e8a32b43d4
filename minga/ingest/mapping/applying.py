"""Applies a mapping to a grid, leaving a grid whose rows have the same numbers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from minga.errors import Problem
from minga.ingest.columns import RANGE, Language, Vocabulary
from minga.ingest.mapping import fields, rows, times, values
from minga.ingest.mapping.sheet import Sheet, SheetColumn
from minga.ingest.readers import Grid
from minga.params import TableParams
from minga.translation import listing, message

_FINDING_ONLY = {"files", "sheets", "encoding", "ignore"}
"""The settings that change no cell."""


@dataclass(frozen=True)
class Mapped:
    """A grid as its mapping leaves it."""

    grid: Grid
    """It still has the rows that are to be left out, so that their hours can be counted."""
    language: Language
    """It knows the mapping's headings as aliases."""
    left_out: Mapping[int, str] = field(default_factory=dict)
    """The reason for each row that the mapping leaves out."""
    errors: tuple[Problem, ...] = ()
    notes: tuple[Problem, ...] = ()
    """What the mapping did, for the receipt."""
    rows_added: int = 0
    """1 where the grid had no headings, and was given a first row of them."""


def apply_mapping(
    grid: Grid, table: str, language: Language, settings: TableParams, names: Mapping[str, str]
) -> Mapped:
    """Rewrite a grid as the settings say. Raises InputError if they do not fit it.

    `names` holds the names of the file and of the sheet, and the parts that patterns took of them.
    """
    if set(settings.model_dump()) <= _FINDING_ONLY and set(names) <= {"file", "sheet"}:
        return Mapped(grid, language)
    if not any(map(any, grid.rows)):
        return Mapped(grid, language)
    sheet = Sheet(grid, table, language, settings)
    fields.require_known_fields(sheet)
    for name, text in names.items():
        sheet.part(name).cells = dict.fromkeys(sheet.numbers, text)
    sections = rows.read_sections(sheet)
    rows.fill_down(sheet, sections)
    unsplit = list(values.split_cells(sheet))
    fields.add_constants(sheet)
    left_out = rows.rows_to_leave_out(sheet)
    filters = [c for key in ("keep", "drop") for c in _named_in(sheet, key)]
    values.replace_values(sheet)
    skipped = rows.skip_cells(sheet, left_out)
    displaced = fields.make_fields(sheet)
    for column in filters:
        if not (column.meaning or column.day):
            column.clear()
    times.give_sessions_hours(sheet)
    if settings.sessions or any(c.made for c in sheet.having(RANGE, "start")):
        times.spread_hours_to_marks(sheet)
    closed = [number for number in times.close_open_ends(sheet) if number not in left_out]
    return Mapped(
        _written(sheet, set(sections)),
        _with_headings(sheet),
        left_out,
        tuple(problem for problem in unsplit if problem.rows[0] not in left_out),
        tuple(_notes(sheet, sections, skipped, closed, displaced)),
        rows_added=1 if sheet.top == 0 else 0,
    )


def _named_in(sheet: Sheet, setting: str) -> list[SheetColumn]:
    return [c for name in getattr(sheet.settings, setting) for c in sheet.find(name, setting)]


def _written(sheet: Sheet, sections: set[int]) -> Grid:
    """Write the columns back as rows, keeping any cells to the right of the headings."""
    data, columns = set(sheet.numbers), sheet.columns
    titles, subtitles = [c.title for c in columns], [c.subtitle for c in columns]
    written = [titles] if sheet.top == 0 else []
    for number, row in enumerate(sheet.grid.rows, 1):
        if number in data and not _is_title(sheet, row):
            row = [column.cells.get(number, "") for column in columns] + row[sheet.width :]
        elif number in data:
            kept = any(column.cells.get(number) for column in columns[: sheet.width])
            row = [c.cells.get(number, "") for c in columns[: sheet.width]] if kept else []
        elif number in sections:
            row = []
        elif number >= sheet.top and any(row):
            row = titles if row == sheet.titles else subtitles
        written.append(row)
    spans = sheet.grid.spans
    if sheet.top == 0:
        spans = tuple((number + 1, span) for number, span in spans)
    return replace(sheet.grid, rows=written, spans=spans)


def _is_title(sheet: Sheet, row: list[str]) -> bool:
    """Tell whether a timetable's row holds one text and no time. It takes no constants."""
    texts = list(filter(None, row))
    alone = len(texts) == 1 < sheet.width and "start" in sheet.fields and not sheet.settings.split
    return alone and not rows.HOLDS_TIME.search(texts[0]) and not sheet.settings.sessions


def _with_headings(sheet: Sheet) -> Language:
    made = [(Vocabulary.key(column.title), column) for column in sheet.columns if column.made]
    headings, days = sheet.language.headings, sheet.language.days
    return replace(
        sheet.language,
        headings=headings.with_aliases(
            headings.aliases | {key: column.meaning for key, column in made if column.meaning}
        ),
        days=days.with_aliases(days.aliases | {key: c.day for key, c in made if c.day}),
    )


def _notes(
    sheet: Sheet, sections: list[int], skipped: list[int], closed: list[int], displaced: list[str]
) -> Iterator[Problem]:
    source = sheet.grid.source
    if sections:
        yield Problem(source, message("read as the titles of sections."), tuple(sections))
    if skipped:
        yield Problem(source, message("hidden or struck text was left out."), tuple(skipped))
    if closed:
        yield Problem(source, message("open_end gave these shifts their end."), tuple(closed))
    if displaced:
        note = message(
            "not read, since the mapping names other columns: {headings}.",
            headings=listing(displaced),
        )
        yield Problem(source, note)
