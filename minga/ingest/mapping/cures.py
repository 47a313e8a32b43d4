"""Adds to an error the lines of a mapping that would cure it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from minga.errors import Problem
from minga.ingest.advice import lines_to_add
from minga.ingest.columns import COLUMNS, RANGE, TIMETABLES
from minga.ingest.columns.cells import seconds_of
from minga.ingest.mapping.contents import foreign_days, is_session
from minga.ingest.mapping.guessing import guess_settings, lacking_fields, unknown_sessions
from minga.ingest.mapping.patterns import names_in
from minga.ingest.mapping.sheet import Sheet
from minga.ingest.mapping.times import open_start, session_names
from minga.ingest.names import fold
from minga.translation import listing, message

_TIMES = ("start", "end")
_USUAL_ENDS = ("13:00", "18:00")


def with_columns_to_map(problems: Sequence[Problem], sheet: Sheet) -> list[Problem]:
    """Add, to the errors of a sheet that lacks columns, the mapping that its contents suggest."""
    required = [name for name, column in COLUMNS[sheet.table].items() if column.required]
    lacking = lacking_fields(sheet, required)
    is_misspelled = len(problems) == 1 and problems[0].message.endswith("?")
    ignored = set(map(sheet.field_named, sheet.settings.ignore))
    if not (lacking and sheet.numbers) or is_misspelled or ignored.intersection(lacking):
        return list(problems)
    if set(_TIMES) <= set(lacking) and (sessions := unknown_sessions(sheet)):
        names = [name for found in sessions.values() for name in found]
        advice = _session_advice(sheet.table, names)
        named = Problem(sheet.grid.source, advice, (sheet.top,), ", ".join(sessions))
        if not (lacking := [name for name in lacking if name not in _TIMES]):
            return [named]
        problems = [named, *(problem for problem in problems if problem.column not in _TIMES)]
    settings = guess_settings(sheet, lacking)
    patterns = (*settings.get("sections", ()), *settings.get("split", {}).values())
    given = [*settings.get("columns", ()), *names_in(" ".join(patterns))]
    if "floor" in given:
        given.append("corridor")
    for name in lacking:
        if name not in given and not (name in _TIMES and RANGE in given):
            settings.setdefault("columns", {})[name] = "…"
    cure = message("Or say which column is which, as `minga import` would ask.")
    cure += " " + lines_to_add(sheet.table, **settings)
    if foreign_days((cell for row in sheet.grid.rows[:50] for cell in row), sheet.language):
        # No lines: until the days are known, one day's column would pass for all the hours.
        cure = message("Or run `minga import` on the file, which also knows its days.")
    *others, last = problems
    return [*others, replace(last, message=last.message + " " + cure)]


def with_hours_to_give(
    problems: Sequence[Problem], sources: Mapping[str, tuple[str, str | None]]
) -> list[Problem]:
    """Add `sessions` or `open_end` to the first error of each table that needs it.

    `sources` gives each file or sheet's table, and the heading of its ends.
    """
    cured = list(problems)
    for table in TIMETABLES:
        ends = {source: end for source, (held, end) in sources.items() if held == table}
        values = {n: p.value for n, p in enumerate(problems) if p.value and p.file in ends}
        if sessions := {n: value for n, value in values.items() if is_session(value)}:
            names = {fold(name): name for text in sessions.values() for name in session_names(text)}
            first = min(sessions)
            cured[first] = replace(cured[first], message=_session_advice(table, [*names.values()]))
        for n, value in values.items():
            is_end = problems[n].column == ends[problems[n].file]
            if n not in sessions and (
                advice := _end_advice(table, value, is_end, ends[problems[n].file] is not None)
            ):
                cured[n] = replace(cured[n], message=cured[n].message + " " + advice)
                break
    return cured


def _end_advice(table: str, value: str, is_end: bool, has_ends: bool) -> str:
    """Offer `open_end` for a range with no end, words in place of an end, or a start alone."""
    if is_end:
        is_open = value[0].isalpha() and not any(map(str.isdigit, value))
    else:
        is_open = open_start(value) is not None
    if is_open and seconds_of(value) is None:
        advice = message("Or let `open_end` give every open end a time, such as these.")
        return advice + " " + lines_to_add(table, open_end=_USUAL_ENDS)
    if is_open and not (is_end or has_ends):
        advice = message("If each time starts an appointment, give its length, such as this.")
        return advice + " " + lines_to_add(table, open_end="+0:30")
    return ""


def _session_advice(table: str, names: list[str]) -> str:
    hours: dict[str, Any] = dict.fromkeys(names, "HH:MM - HH:MM")
    said = message(
        "these sessions have no hours yet: {names}. Give each its range, such as 08:00 - 13:00.",
        names=listing(names),
    )
    return said + " " + lines_to_add(table, sessions=hours)
