"""Verified plans made by hand, for the reports."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import (
    Baseline,
    Bounds,
    Box,
    Doctor,
    Draft,
    Interruptions,
    PlanResult,
    Preassignment,
    Specialty,
    Week,
    Workday,
)
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.planning.score import score
from minga.replanning.diary import build_diary
from minga.verifier import verify_with_diary
from tests.build import hospital

WEEK = Week()


def planned(seats, owners=None, week=WEEK, absences=(), closures=(), **settings):
    """The hospital that these seats are a plan for. Every doctor is of Cardio."""
    owners = owners or {"A1": ("Cardio",), "A2": ("Derma", "Cardio")}
    days, procedures = defaultdict(list), defaultdict(int)
    for seat in seats:
        blocks = tuple(sorted(seat.consultations + seat.procedures + seat.unseated))
        days[seat.doctor].append(Workday(seat.day, blocks, recurrence=seat.recurrence))
        procedures[seat.doctor] += len(seat.procedures)
    doctors = [Doctor(n, "Cardio", tuple(days[n]), procedure_blocks=procedures[n]) for n in days]
    boxes = [Box(name, "A", "1", max_owners=len(names)) for name, names in owners.items()]
    specialties = {name: Specialty(name, 0) for names in owners.values() for name in names}
    clinic = replace(hospital(doctors, boxes, specialties.values()), week=week)
    clinic = replace(clinic, interruptions=Interruptions(tuple(absences), tuple(closures)))
    clinic = clinic.in_year(Params(**settings).year)
    return verified(clinic, Draft(Preassignment(owners), tuple(seats), "highs"), **settings)


def verified(clinic, draft, **settings):
    params = Params(agenda={"partial": True}, **settings)
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), clinic, draft, params, build_diary(clinic, draft, params))
        verdict = verify_with_diary(Path(folder), clinic, params)
    verdict.require_valid()
    bounds = Bounds(*(verdict.value.total * factor for factor in (1, 1.25, 2)))
    return PlanResult(clinic, params, (), score(clinic, params), draft, verdict, bounds)


def repairing(old, new, name="v1"):
    baseline = Baseline(name, old.hospital, old.draft.preassignment, old.draft.agenda)
    return replace(new, baseline=baseline)
