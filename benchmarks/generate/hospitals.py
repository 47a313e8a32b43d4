"""One hospital, or a campus of several."""

from collections.abc import Sequence
from dataclasses import astuple
from random import Random

from benchmarks.generate.building import draw_corridors
from benchmarks.generate.clinics import draw_clinics, draw_staff
from benchmarks.generate.doctors import draw_doctors
from benchmarks.generate.timetable import OPENING, Calendar
from minga.domain import Hospital, Week


def generate(
    seed: int,
    *,
    doctors: int = 130,
    boxes: int = 80,
    specialties: int = 26,
    corridors: int = 5,
    days: int = 5,
    blocks_per_day: int = 20,
    load: float = 1.0,
    site: str = "",
) -> Hospital:
    """Generate a synthetic hospital. `load` scales the hours, and `site` begins every name.

    Every shift fits a box, with one block of setup. Only `apart` and `stays_in_corridor`, which
    depend on the layout, can stand in the way of a plan, and they fall on small specialties.
    """
    if not (1 <= specialties <= min(doctors, boxes) and 1 <= corridors <= boxes):
        raise ValueError("Each specialty needs a doctor and a box, and each corridor a box.")
    if not (1 <= days <= Week().length and 1 <= blocks_per_day <= 48 - OPENING and load > 0):
        raise ValueError("Ask for 1 to 7 days of 1 to 32 blocks, and a load above 0.")
    rng = Random(seed)
    building = draw_corridors(rng, boxes, corridors, site)
    clinics = draw_clinics(rng, draw_staff(rng, doctors, specialties, site), building)
    rooms = tuple(box for corridor in building for box in corridor)
    staff = draw_doctors(rng, clinics, rooms, Calendar(days, blocks_per_day, load), site)
    # The default week, widened where needed: what reading the tables back gives.
    usual = Week()
    end = max(usual.end, *(day.blocks[-1] + 1 for doctor in staff for day in doctor.workdays))
    worked = {workday.day for doctor in staff for workday in doctor.workdays}
    week = Week(tuple(sorted({*usual.days, *worked})), usual.start, end)
    return _joined(
        [Hospital(tuple(staff), rooms, clinics.specialties, clinics.relations, (), week)]
    )


def campus(seed: int, hospitals: int) -> Hospital:
    """Generate several hospitals of the sample's size as one. No rule keeps a doctor on a site."""
    if hospitals < 1:
        raise ValueError("A campus needs at least one hospital.")
    rng = Random(seed)
    sites = [f"H{number:02}-" for number in range(1, hospitals + 1)]
    return _joined([generate(rng.getrandbits(32), site=site) for site in sites])


def _joined(parts: Sequence[Hospital]) -> Hospital:
    """Merge hospitals that share a week into one, sorted by name."""
    return Hospital(
        tuple(sorted((d for part in parts for d in part.doctors), key=lambda d: d.name)),
        tuple(sorted((b for part in parts for b in part.boxes), key=lambda b: b.name)),
        tuple(sorted((s for part in parts for s in part.specialties), key=lambda s: s.name)),
        tuple(sorted((r for part in parts for r in part.relations), key=astuple)),
        week=parts[0].week,
    )
