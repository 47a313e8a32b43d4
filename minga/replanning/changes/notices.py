"""Who must be told what: the rows of changes.csv."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from minga.domain import DAYS, Diary, DiaryEntry, PlanResult, clock
from minga.replanning.changes.arrangement import boxes_of
from minga.replanning.changes.comparison import ChangedDay, Changes, OwnerChange, describe_shifts
from minga.translation import ENGLISH, Translator, day_name, listing, message

_MOST_DATES_SAID = 6


class Notice(NamedTuple):
    """A row of changes.csv: one thing to tell one person."""

    tell: str
    """doctor, or head (of the specialty)."""
    doctor: str
    specialty: str
    day: str
    change: str
    own_rows_changed: str
    old_box: str
    new_box: str
    before: str
    after: str
    message: str


def list_notices(changes: Changes, translate: Translator = ENGLISH) -> list[Notice]:
    """List what to tell each doctor, and then each head of a specialty.

    Only `message` is translated. Programs may rely on the other columns.
    """
    doctors = [_for_doctor(day, translate) for day in changes.days]
    heads = [notice for owner in changes.owners for notice in _for_heads(owner, translate)]
    return doctors + sorted(heads, key=lambda notice: notice.specialty)


def _for_doctor(day: ChangedDay, translate: Translator) -> Notice:
    dates = str(day.recurrence.in_brackets())
    return Notice(
        tell="doctor",
        doctor=day.doctor,
        specialty=day.specialty,
        day=DAYS[day.day],
        change="|".join(day.kinds),
        own_rows_changed="no" if day.doctor_unchanged else "yes",
        old_box="|".join(boxes_of(day.before)),
        new_box="|".join(boxes_of(day.after)),
        before=describe_shifts(day.before) + dates if day.before else "",
        after=describe_shifts(day.after) + dates if day.after else "",
        message=day.sentence(translate),
    )


def _for_heads(owner: OwnerChange, translate: Translator) -> Iterator[Notice]:
    for specialty in dict.fromkeys(owner.before + owner.after):
        yield Notice(
            tell="head",
            doctor="",
            specialty=specialty,
            day="",
            change="owner",
            own_rows_changed="",
            old_box=owner.box if specialty in owner.before else "",
            new_box=owner.box if specialty in owner.after else "",
            before="|".join(owner.before),
            after="|".join(owner.after),
            message=translate(
                "For the head of {specialty}: {news}",
                specialty=specialty,
                news=owner.sentence(translate),
            ),
        )


@dataclass(frozen=True)
class _Move:
    """The same news for one doctor on several dates. A blank box is none."""

    doctor: str
    specialty: str
    day: int
    times: str
    old_box: str
    new_box: str
    cause: str
    """`closed`, `makes_way`, or `returns` where an earlier displacement is over."""


def closure_notices(result: PlanResult, translate: Translator = ENGLISH) -> list[Notice]:
    """List what to tell the displaced, unless the previous plan told them the same."""
    if result.diary is None:
        return []
    dates: dict[_Move, list[date]] = defaultdict(list)
    for move, when in _moves(result.diary, result.previous.diary if result.previous else None):
        dates[move].append(when)
    return [_notice(move, sorted(its_dates), translate) for move, its_dates in dates.items()]


def _moves(diary: Diary, earlier: Diary | None) -> Iterator[tuple[_Move, date]]:
    told: dict[tuple[str, date], list[DiaryEntry]] = defaultdict(list)
    if earlier:
        for entry in earlier.displaced:
            for when in earlier.dates_of(entry):
                told[entry.doctor, when].append(entry)
    concerned = {doctor for doctor, _ in told} | {entry.doctor for entry in diary.displaced}
    runs: dict[tuple[str, date, str, str], list[DiaryEntry]] = defaultdict(list)
    for entry in diary.entries:
        if entry.doctor in concerned and entry.usual_box:
            for when in diary.dates_of(entry):
                before = (e.box for e in told[entry.doctor, when] if _overlap(e, entry))
                old = next(before, entry.usual_box)
                if old != entry.box and when >= (diary.effective or when):
                    runs[entry.doctor, when, old or "", entry.box or ""].append(entry)
    for (doctor, when, old, new), entries in sorted(runs.items()):
        first = entries[0]
        times = ", ".join(f"{clock(entry.start)}–{clock(entry.end)}" for entry in entries)
        closed = (c for c in diary.closed_on(when) if c.box == first.usual_box)
        is_closed = any(c.start < e.end and e.start < c.end for c in closed for e in entries)
        cause = "returns" if not first.is_displaced else "closed" if is_closed else "makes_way"
        yield _Move(doctor, first.specialty, first.day, times, old, new, cause), when


def _overlap(one: DiaryEntry, other: DiaryEntry) -> bool:
    return one.start < other.end and other.start < one.end


def _notice(move: _Move, dates: list[date], translate: Translator) -> Notice:
    listed = " (" + ", ".join(map(str, dates)) + ")"
    return Notice(
        tell="doctor",
        doctor=move.doctor,
        specialty=move.specialty,
        day=DAYS[move.day],
        change="closure",
        own_rows_changed="",
        old_box=move.old_box,
        new_box=move.new_box,
        before=f"{move.times} {move.old_box}".strip() + listed,
        after=f"{move.times} {move.new_box}".strip() + listed,
        message=translate.render(_sentence(move, dates)),
    )


def _sentence(move: _Move, dates: list[date]) -> str:
    said = listing([str(when) for when in dates], _MOST_DATES_SAID)
    if len(dates) > _MOST_DATES_SAID:
        first, last = str(dates[0]), str(dates[-1])
        said = message("{n} dates from {first} to {last}", n=len(dates), first=first, last=last)
    if not move.new_box:
        news = message("has no box, because their own is closed")
    elif move.cause == "closed":
        news = message("is in box {box}, because their own is closed", box=move.new_box)
    elif move.cause == "makes_way":
        news = message("is in box {box}, to make way during a closure", box=move.new_box)
    else:
        news = message("is in their own box, {box}, after all", box=move.new_box)
    return message(
        "On {day} {times} ({dates}), {doctor} {news}.",
        day=day_name(move.day),
        times=move.times,
        dates=said,
        doctor=move.doctor,
        news=news,
    )
