"""A quick estimate of what a corridor's mix of specialties costs the agenda.

Doctors who overflow their own boxes keep the corridor bonus if a neighbour's box is idle. So a good
corridor mixes specialties whose peaks differ, and those that like each other.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from minga.domain import hold
from minga.planning.corridors.corridor_data import Corridor
from minga.planning.corridors.exchanges import IDLE, NEEDS, OPEN, OVERFLOW, MixCost
from minga.planning.corridors.suitability import Suitability
from minga.rules import Valuation
from minga.schedule import Floats, as_rows, list_doctor_days

IDLE_DIVISORS = (1.0, 0.5, 2.0)
"""The idle boxes are divided by one of these, since not each is free for a whole shift."""
LIKING_FACTORS = (1.2, 1.8)
"""Factors on the gain from a liked neighbour, whose boxes draw more doctors than overflow."""


def estimate_losses(
    valuation: Valuation, corridors: list[Corridor], counts: Mapping[str, int], setup: int
) -> MixCost:
    """Tabulate each specialty's overflow, idle boxes and needs, for any number of its boxes.

    A specialty that is split has the same share of its demand in a corridor as of its boxes.
    """
    names, values = list(valuation.specialties), valuation.values
    demand = _demand(valuation, setup)
    needs, suitable = Suitability(valuation, counts).needs(corridors)
    first_row = np.cumsum([0, *(counts[name] + 1 for name in names)], dtype=np.int64)
    blocks = max(len(week) for layer in (demand, *needs) for week in layer.values())
    load = np.zeros((first_row[-1], NEEDS + len(needs), blocks))
    for name, first in zip(names, first_row, strict=False):
        boxes = np.arange(counts[name] + 1)[:, None]
        rows, share = load[first : first + len(boxes)], boxes / (counts[name] or 1)
        excess = demand[name] * share - boxes
        rows[:, OVERFLOW, : excess.shape[1]] = np.maximum(excess, 0)
        rows[:, IDLE, : excess.shape[1]] = np.maximum(-excess, 0)
        if name not in valuation.rules.selective:
            rows[:, OPEN] = rows[:, IDLE]
        for layer, wanting in enumerate(needs, NEEDS):
            if name in wanting:
                rows[:, layer, : len(wanting[name])] = np.minimum(wanting[name] * share, boxes)
    liked_gain = min(values.own_corridor, values.liked_box - values.other_box)
    return MixCost(
        first_row,
        _smoothed(load, round(1 / valuation.hospital.week.hours(1))),
        liked_gain * _liking(valuation),
        suitable,
        float(values.own_corridor),
        float(values.own_box + values.own_corridor - values.other_box),
    )


def varied(estimate: MixCost, turn: int) -> MixCost:
    """Weigh the estimate's parts differently at each turn: no weighting suits every hospital."""
    load = estimate.load.copy()
    load[:, OPEN] /= IDLE_DIVISORS[turn % len(IDLE_DIVISORS)]
    return estimate._replace(
        load=load, liking=estimate.liking * LIKING_FACTORS[turn % len(LIKING_FACTORS)]
    )


def _smoothed(load: Floats, reach: int) -> Floats:
    """Average the crowding over the blocks within reach, since doctors move for whole shifts."""
    shifts = range(-reach, reach + 1)
    crowding = sum(np.roll(load[:, :NEEDS], shift, axis=2) for shift in shifts) / len(shifts)
    return np.concatenate([crowding, load[:, NEEDS:]], axis=1)


def _demand(valuation: Valuation, setup: int) -> dict[str, Floats]:
    """Count the boxes that each specialty's doctors hold, in each block in which anyone works."""
    hospital = valuation.hospital
    doctor_days = list_doctor_days(hospital)
    width = max((doctor_day.blocks.bit_length() for doctor_day in doctor_days), default=0) + setup
    holds = as_rows((hold(doctor_day.blocks, setup) for doctor_day in doctor_days), width)
    by_day = {name: np.zeros((hospital.week.length, width)) for name in valuation.specialties}
    for doctor_day, held in zip(doctor_days, holds, strict=True):
        specialty = hospital.doctors[doctor_day.doctor].specialty
        by_day[specialty][doctor_day.day] += held * doctor_day.share
    used = sum(by_day.values(), np.zeros((hospital.week.length, width))) > 0
    demand = {name: blocks[used] for name, blocks in by_day.items()}
    for doctor in hospital.doctors:
        blocks = demand[doctor.specialty]
        stay = max(
            (row.recurrence.share(row.day, hospital.year) for row in doctor.workdays), default=1
        )
        for _ in range(doctor.procedure_blocks // 2):  # Not all can fall on the peaks.
            peak = blocks.argmax()
            blocks[peak] = max(blocks[peak] - stay, 0)
    return demand


def _liking(valuation: Valuation) -> Floats:
    """Tabulate, by two specialties, the share of the first one's doctors who like the second."""
    number = {name: place for place, name in enumerate(valuation.specialties)}
    doctors = valuation.hospital.doctors
    staff, liking = Counter(d.specialty for d in doctors), np.zeros((len(number), len(number)))
    for doctor in doctors:
        specialty = doctor.specialty
        for name in valuation.rules.relations.liked_by(doctor):
            if name != specialty and name in number:
                liking[number[specialty], number[name]] += 1 / staff[specialty]
    return liking
