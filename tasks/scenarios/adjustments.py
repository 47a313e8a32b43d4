"""Moves doctors' days and sets specialties' limits, in a hospital that has been read.

They need no table, so they work whatever form the hours were written in.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from minga.domain import DAYS, DayChange, Doctor, Hospital, Specialty, with_changes
from minga.errors import InputError, Problem
from minga.ingest import fold
from minga.ingest.columns import cells, language_of
from minga.params import Params
from minga.tasks.scenarios.changes import no_such
from minga.tasks.scenarios.file import BoxLimits, DayShift, Scenario
from minga.translation import as_message, day_name, message

Named = TypeVar("Named", Doctor, Specialty)


def adjust(hospital: Hospital, scenario: Scenario, params: Params) -> Hospital:
    """Apply a scenario's `shift_days` and `box_limits`. Raises InputError with every fault."""
    faults: list[Problem] = []
    changes = list(_day_changes(hospital, scenario.shift_days, params, faults))
    specialties = {specialty.name: specialty for specialty in hospital.specialties}
    for limits in scenario.box_limits:
        if found := _find(
            "box_limits", "specialty", limits.specialty, specialties.values(), faults
        ):
            specialties[found.name] = _limited(found, limits, faults)
    if faults:
        raise InputError(faults)
    return replace(with_changes(hospital, changes), specialties=tuple(specialties.values()))


def _day_changes(
    hospital: Hospital, shifts: Iterable[DayShift], params: Params, faults: list[Problem]
) -> Iterator[DayChange]:
    read_day, seen = cells.word_of(language_of(params.aliases).days, "days"), set()
    for shift in shifts:
        if not (doctor := _find("shift_days", "doctor", shift.doctor, hospital.doctors, faults)):
            continue
        origin = f"shift_days {doctor.name}"
        try:
            change = DayChange(doctor.name, DAYS.index(read_day(shift.day)), shift.minutes)
        except cells.CellError as error:
            faults.append(Problem(origin, as_message(error), value=shift.day))
            continue
        if (doctor.name, change.day) in seen:
            faults.append(Problem(origin, message("this day is listed twice."), value=shift.day))
        elif objection := _objection(hospital, doctor, change):
            faults.append(Problem(origin, objection))
        seen.add((doctor.name, change.day))
        yield change


def _objection(hospital: Hospital, doctor: Doctor, change: DayChange) -> str:
    """Say why a day cannot move so. Empty if it can."""
    week, day = hospital.week, day_name(change.day)
    blocks = [block for row in doctor.workdays if row.day == change.day for block in row.blocks]
    step, rest = divmod(change.minutes, week.block_minutes)
    if not blocks:
        return message("the doctor has no hours on {day}.", day=day)
    if doctor.fixed_hours:
        return message("the doctor has fixed_hours. To try others, use leave and hire.")
    if rest:
        return message("minutes must be a multiple of {n}, a block's length.", n=week.block_minutes)
    if min(blocks) + step < week.start or max(blocks) + step >= week.end:
        return message(
            "the hours on {day} would fall outside {start}–{end}. Widen `week` under params.",
            day=day,
            start=week.clock(week.start),
            end=week.clock(week.end),
        )
    return ""


def _limited(specialty: Specialty, limits: BoxLimits, faults: list[Problem]) -> Specialty:
    limited = replace(specialty, **limits.model_dump(exclude={"specialty"}, exclude_unset=True))
    if limited.max_boxes is not None and limited.max_boxes < limited.min_boxes:
        advice = message(
            "max_boxes ({most}) is below min_boxes ({fewest}). Set both.",
            most=limited.max_boxes,
            fewest=limited.min_boxes,
        )
        faults.append(Problem(f"box_limits {specialty.name}", advice))
    return limited


def _find(
    key: str, kind: str, name: str, known: Iterable[Named], faults: list[Problem]
) -> Named | None:
    by_key = {fold(each.name): each for each in known}
    if fold(name) not in by_key:
        faults.append(no_such(key, kind, name, (each.name for each in by_key.values())))
    return by_key.get(fold(name))
