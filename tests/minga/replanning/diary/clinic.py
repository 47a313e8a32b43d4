"""A standing plan written by hand, for one weekday. 1 March 2027 is a Monday."""

import csv
from dataclasses import replace
from datetime import date

from minga.domain import Absence, Closure, Draft, Interruptions, Preassignment, Seat, Specialty
from minga.params import Params
from minga.plan_io import write_plan
from minga.replanning.diary import build_diary
from minga.verifier import verify_with_diary
from tests.build import doctor, hospital

MARCH_1, MARCH_8, MARCH_15 = date(2027, 3, 1), date(2027, 3, 8), date(2027, 3, 15)
MORNING, AFTERNOON = range(16, 24), range(28, 34)
PARAMS = Params.model_validate({"holidays": {"country": "none"}})
PARTIAL = Params.model_validate({"holidays": {"country": "none"}, "agenda": {"partial": True}})


def standing(seats, owners, boxes):
    """`seats` gives each doctor's specialty, blocks and box, and then any other fields."""
    doctors = [doctor(n, s, blocks, **dict(*rest)) for n, (s, blocks, _, *rest) in seats.items()]
    agenda = tuple(Seat(n, 0, box, tuple(blocks)) for n, (_, blocks, box, *_) in seats.items())
    layout = Preassignment({name: (owner,) for name, owner in owners.items()})
    specialties = [Specialty(name) for name in owners.values()]
    return hospital(doctors, boxes, specialties), Draft(layout, agenda, "highs")


def closed(box, first=MARCH_1, last=None, blocks=None):
    return Closure(box, first, last or first, blocks and tuple(blocks))


def absent(name, first=MARCH_1, last=None, blocks=None):
    return Absence(name, first, last or first, blocks and tuple(blocks))


def interrupted(site, *events):
    kinds = (tuple(e for e in events if isinstance(e, kind)) for kind in (Absence, Closure))
    return replace(site, interruptions=Interruptions(*kinds))


def verified_diary(folder, plan, *events, params=PARAMS, previous=None):
    """Derive the diary, write it, and require that the verifier takes it."""
    site, draft = interrupted(plan[0], *events), plan[1]
    diary = build_diary(site, draft, params, previous)
    write_plan(folder, site, draft, params, diary)
    assert verify_with_diary(folder, site, params, previous).violations == ()
    return diary


def boxes_on(diary, when):
    return {entry.doctor: entry.box for entry in diary.on(when)}


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
