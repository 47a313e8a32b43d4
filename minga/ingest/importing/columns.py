"""Works out which of a sheet's columns make each of Minga's, and asks where that is unclear."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from minga.domain import DAYS
from minga.ingest.columns import COLUMNS, RANGE, TIMETABLES, Vocabulary, cells, looks_like
from minga.ingest.importing.questions import Questions
from minga.ingest.importing.trial import Settings, SourceReading, sheet_of, with_settings
from minga.ingest.layouts import Source
from minga.ingest.mapping import Sheet, SheetColumn, contents, guessing
from minga.ingest.names import first_few, fold
from minga.translation import day_name, message

_SHOWN_VALUES = 3
_NEARLY = 0.8
"""How alike a heading and a day must be for that day to be the default."""


def with_foreign_days(source: Source, aliases: dict[str, str]) -> Source:
    """Let a source's days be read in a foreign language, and add their names to `aliases`."""
    if "day" not in COLUMNS[source.table]:
        return source
    days = source.language.days
    texts = {cell for row in source.grid.rows[:1000] for cell in row if cell}
    known = {text for text in texts if contents.starts_with_day(text, source.language)}
    found = contents.foreign_days(sorted(texts | {source.sheet}), source.language)
    if len(found) > len(known):
        aliases |= found
    more = {Vocabulary.key(alias): day for alias, day in aliases.items()}
    language = replace(source.language, days=days.with_aliases(days.aliases | more))
    return replace(source, language=language)


def with_columns(
    source: Source, needs_specialty: bool, has_siblings: bool, questions: Questions
) -> tuple[Source, list[str]]:
    """Map the columns that a source lacks, and list those that it still lacks.

    `has_siblings` says that other sheets of its workbook hold the same table.
    """
    if _has_no_headings(source):
        source = with_settings(source, {"heading_row": 0})
    if not source.has_headings():
        source = with_settings(source, guessing.day_pairs(sheet_of(source)))
    if names := lacking(source, needs_specialty):
        source = with_settings(source, guessing.guess_settings(sheet_of(source), names))
    for name in lacking(source, needs_specialty):
        if name in lacking(source, needs_specialty):  # An answer may give several.
            settings = _from_names(source, name, has_siblings) or _asked(source, name, questions)
            source = with_settings(source, settings)
    return _with_unknown_days(source, questions), lacking(source, needs_specialty)


def _with_unknown_days(source: Source, questions: Questions) -> Source:
    """Ask which day each column of hours is, that stands among days under an unknown heading."""
    if source.table not in TIMETABLES or not source.has_headings():
        return source
    sheet, days = sheet_of(source), source.language.days
    taken = {*(c.day for c in sheet.columns), *map(sheet.field_named, source.settings.columns)}
    if len(absent := [day for day in DAYS if day not in taken]) == len(DAYS):
        return source
    refused = {error.column for error in SourceReading.of(source).findings.errors}
    for column in guessing.free_columns(sheet):
        if column.title not in refused or not any(map(contents.is_hours, column.cells.values())):
            continue
        heading = sheet.name_of(column)
        spellings = {fold(text): day for text, day in days.spellings.items() if day in absent}
        near = get_close_matches(fold(column.title), spellings, 1, _NEARLY)
        question = message(
            "{source}: which day is the column {heading}?", source=source.name, heading=heading
        )
        options = [*(day_name(DAYS.index(day)) for day in absent), message("none of them")]
        default = absent.index(spellings[near[0]]) if near else None
        if (choice := questions.choose(question, options, default)) in range(len(absent)):
            source = with_settings(source, {"columns": {absent.pop(choice or 0): heading}})
    return source


def _has_no_headings(source: Source) -> bool:
    """Tell whether the row that would pass for headings is a shift."""
    if source.settings.heading_row is not None or source.has_headings():
        return False
    sheet = sheet_of(source)
    known = sum(bool(column.meaning) for column in sheet.columns)
    days = sum(contents.starts_with_day(title, sheet.language) for title in sheet.titles)
    return known < 2 and days <= 1 and any(map(contents.holds_time, sheet.titles))


def lacking(source: Source, needs_specialty: bool) -> list[str]:
    """List the columns that a source needs and does not give."""
    wanted = [name for name, column in COLUMNS[source.table].items() if column.required]
    if needs_specialty:
        wanted.append("specialty")
    if (text := SourceReading.of(source).text) is None:
        return guessing.lacking_fields(sheet_of(source), wanted)
    has_specialty = any(row.get("specialty") for row in text.rows.values())
    return ["specialty"] if needs_specialty and not has_specialty else []


def _from_names(source: Source, name: str, has_siblings: bool) -> Settings:
    """Take a column from the name of the sheet or the file, where that name plainly is one."""
    for part, text in (("{sheet}", source.sheet), ("{file}", source.path.stem)):
        if name == "day":
            fits = bool(source.language.days.meaning(text))
        elif name in ("doctor", "specialty"):
            fits = looks_like(text, name) and guessing.is_plain_name(text)
        else:
            fits = name == "corridor" and has_siblings and part == "{sheet}"
        if fits:
            return {"columns": {name: part}}
    return {}


def _asked(source: Source, name: str, questions: Questions) -> Settings:
    sheet = sheet_of(source)
    free = guessing.free_columns(sheet)
    options = list(_options(source, sheet, free, name))
    texts = [column for column in free if contents.share(column, str.isdigit) < 0.5]
    is_only_one = name in ("doctor", "box") and len(texts or free) == 1
    choice = questions.choose(
        message("{source}: what gives {column}?", source=source.name, column=name),
        [*(label for label, _ in options), message("one value for every row"), message("nothing")],
        free.index((texts or free)[0]) if is_only_one else None,
    )
    if choice is None or choice > len(options):
        return {}
    if choice < len(options):
        return options[choice][1]
    name = RANGE if name == "start" else name
    value = questions.ask(message("The {column} of every row:", column=name))
    return {"constants": {name: value}} if value else {}


def _options(
    source: Source, sheet: Sheet, free: list[SheetColumn], name: str
) -> Iterator[tuple[str, Settings]]:
    """Yield each answer as it is shown, with the settings that it stands for."""
    for column in free:
        values = list(dict.fromkeys(column.cells.values()))
        shown = first_few([value[:30] for value in values], _SHOWN_VALUES)
        holds_times = contents.share(column, lambda c: cells.seconds_of(c) is not None) > 0.5
        field = RANGE if name == "start" and not holds_times else name
        label = f"{sheet.name_of(column)}: {shown}"
        yield label, {"columns": {field: sheet.name_of(column)}}
    if name in ("start", "end"):
        return
    if titles := guessing.title_rows(sheet):
        label = message("the title rows: {titles}", titles=", ".join(titles[:_SHOWN_VALUES]))
        yield label, {"sections": [f"{{{name}}}"]}
    if source.sheet:
        yield message("the sheet's name: {name}", name=source.sheet), {"columns": {name: "{sheet}"}}
    yield message("the file's name: {name}", name=source.path.stem), {"columns": {name: "{file}"}}
