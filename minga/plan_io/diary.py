"""Writes diary.csv."""

import csv
import io
from pathlib import Path

from minga.domain import Diary, DiaryEntry, clock
from minga.files import guard, write_csv

DIARY_COLUMNS = ("date", "doctor", "specialty", "start", "end", "activity", "box")


def write_diary(folder: Path, diary: Diary) -> None:
    """Write one row for each unbroken run, by date, doctor and time."""
    path = folder / "diary.csv"
    write_csv(path, DIARY_COLUMNS, ())
    # An entry has some fifty rows, which differ only in the date. So it is made into text once.
    lines = {id(entry): _line(entry) for entry in diary.entries}
    with path.open("a", encoding="utf-8", newline="") as file:
        for when in diary.dates():
            file.write(f"{when},".join(["", *(lines[id(entry)] for entry in diary.on(when))]))


def _line(entry: DiaryEntry) -> str:
    text = io.StringIO()
    cells = entry.doctor, entry.specialty, clock(entry.start), clock(entry.end), entry.activity
    csv.writer(text, lineterminator="\n").writerow(map(guard, (*cells, entry.box or "")))
    return text.getvalue()
