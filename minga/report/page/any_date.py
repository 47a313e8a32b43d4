"""What templates/date.js needs to show any date: how the diary departs from the week's chart."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from minga.domain import DiaryEntry, dates_between, weekday_dates
from minga.report.data import ReportData
from minga.report.page.floors import in_walking_order, natural
from minga.report.page.week import WeekRow

Key = tuple[str, str, int, int, int, str, str]


def list_exceptions(data: ReportData, week_rows: dict[int, list[WeekRow]]) -> dict[str, Any]:
    """Describe the diary by its exceptions, so that a plain hospital's are only its holidays.

    A bar of the chart takes place on every date but the holidays, unless `bars` has its number:
    then on the dates of one mask, while leave cancels those of another. `others` holds the diary's
    entries that are no bar. Names and masks are given by their place in `names` and `masks`.
    """
    diary, year = data.diary, data.diary.year
    names: dict[str, int] = defaultdict(lambda: len(names), {"": 0})
    masks: dict[int, int] = defaultdict(lambda: len(masks), {0: 0})
    open_dates = [
        (1 << len(weekday_dates(day, year))) - 1
        & ~sum(dates_between(day, year, when, when) for when in diary.holidays)
        for day in range(7)
    ]
    present = _by_key(entry for entry in diary.entries if not entry.is_displaced)
    absent, bars = _by_key(diary.absent), {}
    shifts = (shift for rows in week_rows.values() for row in rows for shift in row.shifts)
    for number, s in enumerate(shifts):
        key = s.doctor, s.specialty, s.day, s.start, s.end, s.activity.lower(), s.box
        worked, away = present.pop(key, 0), absent.pop(key, 0)
        if worked != open_dates[s.day]:
            bars[number] = [masks[worked], masks[away]]

    def other(key: Key, dates: int, away: bool = False, usual: str | None = None) -> list[int]:
        doctor, specialty, day, start, end, activity, box = key
        named = (names[name] for name in (doctor, specialty, box, usual or ""))
        return [day, masks[dates], start, end, *named, int(activity == "procedure"), int(away)]

    others = [
        *(other(key, dates) for key, dates in present.items()),
        *(other(key, dates, away=True) for key, dates in absent.items()),
        *(other(_key(entry), entry.dates, usual=entry.usual_box) for entry in diary.displaced),
    ]
    closed = [[c.day, masks[c.dates], c.start, c.end, names[c.box]] for c in diary.closed]
    walking = [box.name for box in in_walking_order(data.result)]

    def numbered(boxes: tuple[str, ...]) -> list[int]:
        order = walking if set(boxes) == set(walking) else sorted(boxes, key=natural)
        return [names[box] for box in order]

    buildings = [[str(b.first_date), b.setup_minutes, numbered(b.boxes)] for b in diary.buildings]
    return {
        "holidays": [str(when) for when in diary.holidays],
        "effective": str(diary.effective or ""),
        "days": list(week_rows),
        "buildings": buildings,
        "bars": bars,
        "others": others,
        "closed": closed,
        "names": list(names),
        "masks": [f"{mask:x}" for mask in masks],
    }


def _key(e: DiaryEntry) -> Key:
    return e.doctor, e.specialty, e.day, e.start, e.end, e.activity, e.box or ""


def _by_key(entries: Iterable[DiaryEntry]) -> dict[Key, int]:
    dates: dict[Key, int] = defaultdict(int)
    for entry in entries:
        dates[_key(entry)] |= entry.dates
    return dates
