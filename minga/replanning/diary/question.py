"""Answers who is where on a date, and which boxes are free: the work of `minga on`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from minga.domain import ClosedBox, Diary, DiaryEntry, clock
from minga.errors import UsageError
from minga.ingest.names import did_you_mean, fold
from minga.translation import message


@dataclass(frozen=True)
class DayAnswer:
    """One date of a diary, or the part of it that concerns one box or one doctor."""

    date: date
    is_holiday: bool
    entries: list[DiaryEntry]
    absent: list[DiaryEntry]
    closed: list[ClosedBox]
    free: list[str] | None
    """The boxes that are free between the times asked about. None if none were."""

    def fields(self) -> dict[str, Any]:
        """Give its fields as the JSON output has them."""
        return {
            "date": str(self.date),
            "holiday": self.is_holiday,
            "entries": [_fields(entry) for entry in self.entries],
            "absent": [_fields(entry) for entry in self.absent],
            "closed": [
                {"box": c.box, "start": clock(c.start), "end": clock(c.end)} for c in self.closed
            ],
            "free": self.free,
        }


def answer_on(
    diary: Diary,
    when: date,
    box: str | None = None,
    doctor: str | None = None,
    free: tuple[int, int] | None = None,
) -> DayAnswer:
    """Look a date up. `free` is two times in minutes, and asks for those hours alone.

    Raises UsageError for a name that the diary lacks.
    """
    if box is not None:
        names = (name for building in diary.buildings for name in building.boxes)
        box = _find(box, names, message("The plan has no box {text!r}.", text=box))
    if doctor is not None:
        names = (entry.doctor for entry in (*diary.entries, *diary.absent))
        doctor = _find(doctor, names, message("The plan has no doctor {text!r}.", text=doctor))
    if free:
        boxes = [name for name in diary.free_boxes(when, *free) if box in (None, name)]
        return DayAnswer(when, when in diary.holidays, [], [], [], boxes)

    def asked(entries: list[DiaryEntry]) -> list[DiaryEntry]:
        return [e for e in entries if box in (None, e.box) and doctor in (None, e.doctor)]

    entries = asked(diary.on(when))
    if box:
        entries.sort(key=lambda entry: entry.start)
    usual = {entry.usual_box for entry in entries}
    closed = [
        closure
        for closure in diary.closed_on(when)
        if box in (None, closure.box) and (doctor is None or closure.box in usual)
    ]
    absent = asked(diary.absent_on(when))
    return DayAnswer(when, when in diary.holidays, entries, absent, closed, None)


def _find(text: str, names: Iterable[str], lacking: str) -> str:
    known = {fold(name): name for name in names}
    if fold(text) not in known:
        raise UsageError(lacking + did_you_mean(text, known.values()))
    return known[fold(text)]


def _fields(entry: DiaryEntry) -> dict[str, str | None]:
    return {
        "doctor": entry.doctor,
        "specialty": entry.specialty,
        "start": clock(entry.start),
        "end": clock(entry.end),
        "activity": entry.activity,
        "box": entry.box,
        "usual_box": entry.usual_box,
    }
