"""Asks about the values of a sheet: sessions, open ends, unknown words, and rows to leave out."""

from functools import partial

from minga.domain import DAYS
from minga.errors import InputError, Problem
from minga.ingest.advice import settings_in
from minga.ingest.columns import TIMETABLES, cells
from minga.ingest.findings import Findings, grouped
from minga.ingest.importing.questions import Questions
from minga.ingest.importing.trial import Settings, SourceReading, sheet_of, with_settings
from minga.ingest.layouts import Source
from minga.ingest.mapping import guessing
from minga.ingest.problem_summary import summarise_problems
from minga.ingest.tables import parse_table, validate_table
from minga.params import Params
from minga.translation import listing, message

_MOST_VALUES = 12
_DROP = "-"


def with_values(source: Source, params: Params, questions: Questions) -> tuple[Source, list[str]]:
    """Ask about what cannot be read as it is, and list the settings that got no answer."""
    missing: list[str] = []
    if source.table in TIMETABLES and cell_errors(source, params) != ():
        for ask in (_sessions, _open_end, _numbered_days):
            source = with_settings(source, ask(source, questions, missing))
    source = _with_advice_taken(source, questions)
    if not missing:
        source = _with_words_replaced(source, params, questions)
    return source, missing


def cell_errors(source: Source, params: Params) -> tuple[Problem, ...] | None:
    """Find the faults in a source's cells. None if its table is not found at all."""
    trial, findings = SourceReading.of(source), Findings()
    if trial.text is None:
        return None
    table = parse_table(source.table, trial.text, params, findings)
    if source.table in TIMETABLES:
        # A whole range is wrong wherever it stands. One time may be right in another row.
        validate_table(table, checked := Findings())
        findings.errors.extend(e for e in checked.errors if cells.is_range(e.value or ""))
    errors = grouped((*trial.findings.errors, *findings.errors))
    has_gaps = any(row.get("start") and not row.get("end") for row in trial.text.rows.values())
    return errors or ((Problem(source.name, ""),) if has_gaps else ())


def _sessions(source: Source, questions: Questions, missing: list[str]) -> Settings:
    names = [
        name for found in guessing.unknown_sessions(sheet_of(source)).values() for name in found
    ]
    hours = {
        name: questions.ask(
            message(
                "What hours does {session} stand for? Write them as 08:00-13:00.", session=name
            ),
            lambda answer: [*map(cells.time_range, cells.split_ranges(answer))],
        )
        for name in names
    }
    if unknown := [name for name in names if not hours[name]]:
        missing.append(message("the hours of {sessions}", sessions=listing(unknown)))
    return {"sessions": {name: text for name, text in hours.items() if text}}


def _open_end(source: Source, questions: Questions, missing: list[str]) -> Settings:
    found = guessing.open_ends(sheet_of(source))
    if source.settings.open_end or not found:
        return {}
    question = message(
        "Some shifts have no end: {shifts}. When do they end? Write a time, or several, as "
        "13:00 18:00, or a length, as +4:00.",
        shifts=listing([text for text, _ in found], most=3),
    )
    if answer := questions.ask(question, _ends):
        return {"open_end": _ends(answer)}
    missing.append(message("the time at which an open end is over"))
    return {}


def _ends(answer: str) -> list[str]:
    """Split an answer into its times. Raises CellError."""
    times = answer.replace(",", " ").split()
    for time in times:
        cells.time_of_day(time.lstrip("+"))
    return times


def _numbered_days(source: Source, questions: Questions, missing: list[str]) -> Settings:
    numbers = guessing.day_numbers(sheet_of(source))
    if not numbers or "day" in source.settings.replace:
        return {}
    question = message("{source} numbers its days. Which number is Monday?", source=source.name)
    if (
        monday := questions.choose(
            question, [message("Monday is {n}", n=n) for n in (1, 2, 0)], None
        )
    ) is None:
        missing.append(message("which number is Monday"))
        return {}
    return {"replace": {"day": {n: DAYS[(int(n) - (1, 2, 0)[monday]) % 7] for n in numbers}}}


def _with_advice_taken(source: Source, questions: Questions) -> Source:
    """Offer the setting that each warning names, such as that for hidden or inactive rows."""
    for warning in grouped(SourceReading.of(source).findings.warnings):
        settings = settings_in(warning.message).get(source.table, {})
        if settings and set(settings) <= {"skip", "drop", "columns"}:
            changed = with_settings(source, settings)
            (line,) = summarise_problems([warning], 1)
            offer = message("Add it?") if "columns" in settings else message("Leave them out?")
            if changed.settings != source.settings and questions.confirm(line + "\n" + offer):
                source = changed
    return source


def _with_words_replaced(source: Source, params: Params, questions: Questions) -> Source:
    """Ask what each refused value stands for."""
    errors = cell_errors(source, params) or ()
    unread = {column.title for column in guessing.free_columns(sheet_of(source))} if errors else ()
    for error in [error for error in errors if error.column not in unread][:_MOST_VALUES]:
        if not (error.column and error.value and _is_cell(source, error.column, error.value)):
            continue
        (line,) = summarise_problems([error], 1)
        question = message(
            "What should be read in its place? Write {drop} to leave it out.", drop=_DROP
        )
        if answer := questions.ask(line + "\n" + question, partial(_reads, source, params, error)):
            source = _with_answer(source, error, answer)
    return source


def _with_answer(source: Source, error: Problem, answer: str) -> Source:
    heading = str(error.column)
    if answer == _DROP and not guessing.is_under_day(sheet_of(source), heading):
        return with_settings(source, {"drop": {heading: [error.value]}})
    pairs = {error.value: "" if answer == _DROP else answer}
    return with_settings(source, {"replace": {heading: pairs}})


def _reads(source: Source, params: Params, error: Problem, answer: str) -> None:
    """Raise CellError if an answer would be refused in its turn."""
    for fault in cell_errors(_with_answer(source, error, answer), params) or ():
        if (fault.column, fault.value) == (error.column, answer):
            raise cells.CellError(fault.message)


def _is_cell(source: Source, heading: str, value: str) -> bool:
    try:
        return any(value in column.cells.values() for column in sheet_of(source).written(heading))
    except InputError:
        return False
