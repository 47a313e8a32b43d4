"""Doctors: contracts, roles, procedures and affinities, in the sample's proportions."""

from collections.abc import Sequence
from random import Random

from benchmarks.generate.clinics import Clinics
from benchmarks.generate.draws import about
from benchmarks.generate.timetable import Bookings, Calendar, draw_week
from minga.domain import Box, Doctor, Role, Workday

CONTRACTS = {11: 26, 22: 98, 33: 6}


def draw_doctors(
    rng: Random, clinics: Clinics, boxes: Sequence[Box], calendar: Calendar, site: str
) -> list[Doctor]:
    """Draw the doctors of every specialty, with weeks that the boxes can hold."""
    posts = [name for name in sorted(clinics.staff) for _ in range(clinics.staff[name])]
    contracts = rng.choices(list(CONTRACTS), list(CONTRACTS.values()), k=len(posts))
    weeks = _weeks(rng, calendar, Bookings(rng, boxes, clinics.specialties), posts, contracts)
    draws = {name: (rng.uniform(0.09, 0.21), rng.random()) for name in clinics.staff}
    procedure_share = {name: share if draw < 0.5 else 0 for name, (share, draw) in draws.items()}
    non_medical_share = {name: float(rng.random() < 0.11) for name in clinics.staff}
    procedure_share[clinics.largest], non_medical_share[clinics.largest] = 0, 0.5
    doctors = []
    for index, (specialty, week) in enumerate(zip(posts, weeks, strict=True)):
        blocks = sum(len(workday.blocks) for workday in week)
        doctor = Doctor(
            f"{site}D{index + 1:03}",
            specialty,
            tuple(sorted(week, key=lambda workday: workday.day)),
            _role(rng, non_medical_share[specialty]),
            float(contracts[index]),
            min(about(rng, blocks * procedure_share[specialty]), blocks - 1),
            _affinity(rng, clinics, specialty),
        )
        doctors.append(doctor)
    return doctors


def _weeks(
    rng: Random, calendar: Calendar, bookings: Bookings, posts: list[str], contracts: list[int]
) -> list[list[Workday]]:
    """Draw each doctor's workdays.

    Doctors take turns to book a day, so that a full hospital squeezes them all alike.
    """
    draws = [draw_week(rng, calendar, bookings, *job) for job in zip(posts, contracts, strict=True)]
    weeks: list[list[Workday]] = [[] for _ in posts]
    for _ in range(calendar.days):
        for index in rng.sample(range(len(posts)), len(posts)):
            if workday := next(draws[index], None):
                weeks[index].append(workday)
    if not all(weeks):
        raise ValueError("Some doctors find no box. Ask for fewer doctors, or more boxes or days.")
    return weeks


def _role(rng: Random, non_medical_share: float) -> Role:
    if rng.random() < non_medical_share:
        return "non_medical"
    return "resident" if rng.random() < 0.13 else "physician"


def _affinity(rng: Random, clinics: Clinics, specialty: str) -> tuple[str, ...]:
    others = [s.name for s in clinics.specialties if s.name != specialty and not s.exclusive]
    return (rng.choice(others),) if others and rng.random() < 0.03 else ()
