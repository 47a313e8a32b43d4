"""Derives the diary of a standing plan."""

from collections.abc import Iterator, Mapping
from datetime import date

from minga.domain import (
    Activity,
    Baseline,
    Building,
    ClosedBox,
    Diary,
    DiaryEntry,
    Draft,
    Hospital,
    Interruptions,
    PlanResult,
    PreviousPlan,
    blocks_of,
    dates_between,
    runs,
)
from minga.params import Params
from minga.replanning.diary.days import DatedDay, list_days, open_dates
from minga.replanning.diary.displacement import Displacement, Place
from minga.replanning.diary.past import united, with_past

DAY_MINUTES = 24 * 60


def build_diary(
    hospital: Hospital,
    plan: Draft | Baseline,
    params: Params,
    previous: PreviousPlan | None = None,
) -> Diary:
    """Lay a standing plan over its year, with the hospital's absences and closures.

    Raises ClosureError if a closure leaves someone with no box, unless partial plans are allowed.
    """
    interruptions = hospital.interruptions
    year, minutes = hospital.year or params.year, hospital.week.block_minutes
    effective = previous.effective if previous else None
    earlier = previous.diary if previous else None
    earlier = earlier if earlier and earlier.year == year else None
    first = effective or date(year, 1, 1)
    holidays = tuple(when for when in params.list_holidays(year) if when >= first)
    dates = open_dates(year, holidays, first)
    days = list(list_days(hospital, plan.agenda, interruptions.absences, year, dates))
    places: dict[DatedDay, dict[Place, int]] = {}
    if interruptions.closures:
        displacement = Displacement(hospital, plan.preassignment, days, params, earlier)
        places = displacement.solve(interruptions.closures)
    boxes = tuple(box.name for box in hospital.boxes)
    diary = Diary(
        year,
        entries=united(e for day in days for e in _present(day, places.get(day, {}), minutes)),
        absent=united(entry for day in days for entry in _absent(day, minutes)),
        closed=united(_closed(interruptions, year, first, minutes)),
        holidays=holidays,
        buildings=(Building(first, boxes, params.rules.setup_blocks * minutes),),
        effective=effective,
    )
    return with_past(diary, earlier) if effective and earlier else diary


def diary_of(result: PlanResult) -> Diary:
    """Return a result's diary, or derive it for one that was put together without."""
    return result.diary or build_diary(
        result.hospital, result.draft, result.params, result.previous
    )


def _present(day: DatedDay, places: Mapping[Place, int], minutes: int) -> Iterator[DiaryEntry]:
    usual = {Place(day.box, day.seated): day.dates & ~sum(places.values())}
    for place, dates in (*usual.items(), *places.items()):
        lost = day.seated & ~place.blocks
        unseated = lost | day.unseated & ~day.absent
        yield from _runs(day, place.blocks, "consultation", place.box, dates, minutes)
        yield from _runs(day, unseated, "consultation", None, dates, minutes)
    yield from _runs(day, day.procedures & ~day.absent, "procedure", None, day.dates, minutes)


def _absent(day: DatedDay, minutes: int) -> Iterator[DiaryEntry]:
    away, dates = day.absent, day.dates
    yield from _runs(day, day.consultations & away, "consultation", day.box, dates, minutes)
    yield from _runs(day, day.unseated & away, "consultation", None, dates, minutes)
    yield from _runs(day, day.procedures & away, "procedure", None, dates, minutes)


def _runs(
    day: DatedDay, blocks: int, activity: Activity, box: str | None, dates: int, minutes: int
) -> Iterator[DiaryEntry]:
    for start, end in runs(blocks_of(blocks)):
        usual = day.box if day.consultations & (1 << end) - (1 << start) else None
        doctor, times = day.doctor, (start * minutes, end * minutes)
        yield DiaryEntry(
            doctor.name, doctor.specialty, day.day, *times, activity, box, usual, dates
        )


def _closed(
    interruptions: Interruptions, year: int, first: date, minutes: int
) -> Iterator[ClosedBox]:
    for closure in interruptions.closures:
        spans = [(0, DAY_MINUTES // minutes)] if closure.blocks is None else runs(closure.blocks)
        for day in range(7):
            dates = dates_between(day, year, max(closure.first_date, first), closure.last_date)
            for start, end in spans:
                yield ClosedBox(closure.box, day, start * minutes, end * minutes, dates)
