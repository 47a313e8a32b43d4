"""`minga on DATE [--box B] [--doctor D] [--free START END] [--current] [--json]`"""

import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from minga.domain import DiaryEntry, clock
from minga.errors import UsageError
from minga.flows.language import say, terminal_translator
from minga.ingest import read_hours
from minga.replanning.diary import DayAnswer, answer_on
from minga.report import in_columns
from minga.tasks.baselines import diary_in_force, diary_of_current_plan
from minga.translation import day_name, message

_FORMAT = 1


def run(
    folder: Path,
    when: date,
    box: str | None,
    doctor: str | None,
    free: list[str] | None,
    current: bool,
    as_json: bool,
) -> None:
    """Print who is where on a date, or which boxes are free, and name the plan that says so."""
    if free and doctor is not None:
        raise UsageError(message("--free asks about boxes. Leave out --doctor."))
    hours = read_hours(free) if free else None
    name, diary = diary_of_current_plan(folder, when) if current else diary_in_force(folder, when)
    answer = answer_on(diary, when, box, doctor, hours)
    effective = str(diary.effective or date(diary.year, 1, 1))
    if as_json:
        facts = {"format": _FORMAT, "plan": name, "effective": effective}
        print(json.dumps(facts | answer.fields(), indent=2))
        return
    say(
        message(
            "{day} {date}, by {plan}, which holds from {effective}:",
            day=day_name(when.weekday()),
            date=str(when),
            plan=message("the current plan") if name is None else name,
            effective=effective,
        )
    )
    for line in _lines(answer, hours):
        say(line)


def _lines(answer: DayAnswer, hours: tuple[int, int] | None) -> Iterator[str]:
    if answer.is_holiday:
        yield message("It is a holiday.")
    elif hours and answer.free:
        boxes = ", ".join(answer.free)
        yield message("Free {times}: {boxes}.", times=_times(*hours), boxes=boxes)
    elif hours:
        yield message("No box is free {times}.", times=_times(*hours))
    else:
        rows = [_row(entry, _place(entry)) for entry in answer.entries]
        rows += [_row(entry, message("absent")) for entry in answer.absent]
        render = terminal_translator().render
        if rows:
            yield in_columns([[render(cell) for cell in row] for row in rows])
        if not answer.entries:
            yield message("Nothing takes place.")
        for closure in answer.closed:
            times = _times(closure.start, closure.end)
            yield message("Box {box} is closed {times}.", box=closure.box, times=times)


def _row(entry: DiaryEntry, place: str) -> tuple[str, ...]:
    return entry.doctor, entry.specialty, _times(entry.start, entry.end), place


def _place(entry: DiaryEntry) -> str:
    if entry.activity == "procedure":
        return message("procedure")
    box = entry.box or message("no box")
    if not entry.is_displaced:
        return box
    return message("{box}, in place of {usual}", box=box, usual=entry.usual_box)


def _times(start: int, end: int) -> str:
    return f"{clock(start)}–{clock(end)}"
