"""Tells which table a sheet holds, from its name, its headings and its contents."""

from collections.abc import Callable

from minga.ingest.columns import COLUMNS, TIMETABLES
from minga.ingest.importing.questions import Questions
from minga.ingest.importing.trial import sheet_of
from minga.ingest.layouts import Source
from minga.ingest.mapping import Sheet, contents
from minga.translation import message

_SAMPLE_ROWS = 60


def table_of(
    as_table: Callable[[str], Source], named: str | None, questions: Questions, must_ask: bool
) -> str | None:
    """Recognise a sheet, which `as_table` offers as each table. `named` is what its name says."""
    timetable = sheet_of(as_table("availability"))
    has_doctors = any(
        column.meaning == "doctor" or contents.likeness(column, "doctor") >= 1.6
        for column in timetable.columns
    )
    source = as_table("availability")
    is_named_for_day = any(map(source.language.days.meaning, (source.sheet, source.path.stem)))
    is_timetable = (is_named_for_day or _has_days(timetable)) and _has_hours(timetable)
    if named and not (is_timetable and has_doctors and named not in TIMETABLES):
        return named
    if is_timetable or source.has_headings():
        return "availability"
    boxes = sheet_of(as_table("boxes"))
    if not has_doctors and any(c.meaning == "box" for c in boxes.columns):
        return "boxes"
    for table in ("doctors", "pins", "relations"):
        if as_table(table).has_headings():
            return table
    if not has_doctors and any(contents.likeness(c, "box") >= 1.4 for c in boxes.columns):
        return "boxes"
    if has_doctors and (_has_days(timetable) or _has_hours(timetable)):
        return "availability"
    if as_table("specialties").has_headings() and not has_doctors:
        return "specialties"
    if not must_ask:
        return None
    question = message("Which table does {source} hold?", source=timetable.grid.source)
    choice = questions.choose(question, [*COLUMNS, message("none of them")], None)
    return None if choice is None else [*COLUMNS, None][choice]


def _texts(sheet: Sheet) -> list[str]:
    return [cell for row in sheet.grid.rows[:_SAMPLE_ROWS] for cell in row if cell]


def _has_days(sheet: Sheet) -> bool:
    texts = _texts(sheet)
    return bool(
        sheet.having("day", "date")
        or any(contents.starts_with_day(text, sheet.language) for text in texts)
        or contents.foreign_days(texts, sheet.language)
    )


def _has_hours(sheet: Sheet) -> bool:
    def says_hours(text: str) -> bool:
        return contents.holds_time(text) or (len(text) > 1 and contents.is_session(text))

    return bool(sheet.having("start")) or any(map(says_hours, _texts(sheet)))
