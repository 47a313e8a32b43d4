"""Tables by the hour: how full each corridor is, and when procedures fall, in an average week."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from minga.domain import PlanResult, covering
from minga.report.page.floors import in_walking_order
from minga.report.shifts import DoctorShift, days_in_use, hours_in_use
from minga.translation import Translator


def procedure_hours(
    result: PlanResult, shifts: list[DoctorShift], translate: Translator
) -> dict[str, list[float]]:
    """Add up, for each day, the hours of procedures within each hour of the clock."""
    minutes: dict[tuple[int, int], float] = defaultdict(float)
    for shift in shifts:
        if shift.activity == "Procedure":
            for hour, part in _by_hour(shift.start, shift.end):
                minutes[shift.day, hour] += part * shift.share
    hours = hours_in_use(result)
    return {
        translate.day(day): [minutes[day, hour] / 60 for hour in hours]
        for day in days_in_use(result)
    }


def corridor_occupancy(
    result: PlanResult, shifts: list[DoctorShift]
) -> dict[int | None, dict[str, list[float]]]:
    """Find, by day and corridor, the share of box time that consultations take in each hour.

    The day None is the whole week.
    """
    week, days = result.hospital.week, days_in_use(result)
    corridor_of = {box.name: box.corridor for box in in_walking_order(result)}
    minutes: dict[tuple[int, str, int], float] = defaultdict(float)
    for shift in shifts:
        if shift.box:
            for hour, part in _by_hour(shift.start, shift.end):
                minutes[shift.day, corridor_of[shift.box], hour] += part * shift.share
    opened = dict(_by_hour(week.start * week.block_minutes, week.end * week.block_minutes))

    def over(some: list[int]) -> dict[str, list[float]]:
        return {
            corridor: [
                sum(minutes[day, corridor, hour] for day in some) / (len(some) * boxes * length)
                for hour, length in opened.items()
            ]
            for corridor, boxes in Counter(corridor_of.values()).items()
        }

    return {None: over(days), **{day: over([day]) for day in days}}


def _by_hour(start: int, end: int) -> Iterator[tuple[int, int]]:
    """Each hour of the clock that these minutes touch, and how many of them fall in it."""
    for hour in covering(start, end, 60):
        yield hour, min(end, 60 * hour + 60) - max(start, 60 * hour)
