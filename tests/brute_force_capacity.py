"""The fewest boxes and the fewest moves of a tiny hospital, by trying everything.

It changes the hospital itself, and asks the oracles whether any plan exists.
"""

import random
from dataclasses import replace
from itertools import combinations, product

from minga.domain import Workday
from minga.params import CapacityParams, QuotaParams
from tests.brute_force import Oracle, random_hospital, random_shared_hospital
from tests.brute_force_dates import DatedOracle, random_dated_hospital

MOST_MOVABLE = 3


def random_question(seed):
    """A tiny hospital, plain, shared or dated, in which a few days may move by up to an hour."""
    draw = (random_hospital, random_shared_hospital, random_dated_hospital)[seed % 3]
    site, params = draw(seed // 3)
    rng, doctors, movable = random.Random(f"capacity {seed}"), [], 0
    for person in rng.sample(site.doctors, len(site.doctors)):
        days = len({row.day for row in person.workdays})
        fixed = movable + days > MOST_MOVABLE
        movable += 0 if fixed else days
        doctors.append(replace(person, fixed_hours=fixed))
    site = replace(
        site,
        doctors=tuple(sorted(doctors, key=lambda person: person.name)),
        specialties=tuple(
            replace(own, min_boxes=own.min_boxes * (rng.random() < 0.3)) for own in site.specialties
        ),
    )
    flex = CapacityParams(flex_minutes=rng.choice([30, 60, 60]))
    return site, params.model_copy(update={"capacity": flex, "quotas": QuotaParams(min_boxes=0)})


def fewest_boxes(site, params):
    """None if no set of today's boxes has a plan."""
    sizes = range(1, len(site.boxes) + 1)
    return next((n for n in sizes if _fits(site, params, n)), None)


def fewest_moves(site, params, boxes):
    """The fewest days to move and then the fewest minutes, or None."""
    week, most = site.week, params.capacity.flex_minutes // site.week.block_minutes
    options = {}
    for person in (person for person in site.doctors if not person.fixed_hours):
        for day in {row.day for row in person.workdays}:
            blocks = [block for row in person.workdays if row.day == day for block in row.blocks]
            options[person.name, day] = [
                step
                for step in range(-most, most + 1)
                if week.start <= min(blocks) + step and max(blocks) + step < week.end
            ]

    def burden(steps):
        return sum(map(bool, steps)), sum(map(abs, steps)) * week.block_minutes

    for steps in sorted(product(*options.values()), key=burden):
        if _fits(_moved(site, dict(zip(options, steps, strict=True))), params, boxes):
            return burden(steps)
    return None


def _moved(site, steps):
    def moved(row, step):
        blocks, closed = (tuple(b + step for b in s) for s in (row.blocks, row.no_procedures))
        return Workday(row.day, blocks, closed, row.recurrence)

    doctors = (
        replace(d, workdays=tuple(moved(r, steps.get((d.name, r.day), 0)) for r in d.workdays))
        for d in site.doctors
    )
    return replace(site, doctors=tuple(doctors))


def _fits(site, params, boxes):
    """Whether this many of the boxes have a plan. They keep every pin and each needed feature."""
    needs = {need for row in (*site.doctors, *site.specialties) for need in row.needs}
    needs &= {feature for place in site.boxes for feature in place.features}
    for kept in combinations(site.boxes, boxes):
        has_pins = {pin.box for pin in site.pins} <= {place.name for place in kept}
        if has_pins and needs <= {feature for place in kept for feature in place.features}:
            oracle = (DatedOracle if site.is_dated else Oracle)(replace(site, boxes=kept), params)
            layouts = (layout for layout, _ in oracle.preassignments())
            if any(oracle.best_agenda_value(layout) is not None for layout in layouts):
                return True
    return False
