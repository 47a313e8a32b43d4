"""A quick estimate of what a corridor's mix of specialties costs the agenda."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from minga.agenda import as_rows, list_doctor_days
from minga.domain import hold
from minga.rules import Valuation

USABLE_SHARE = 0.5
"""The share of a liked neighbour's idle blocks that whole shifts turn out to fit into."""


class CrowdingCost:
    """Estimates the agenda's value that is lost when a corridor's doctors overflow it.

    Doctors who overflow their own boxes keep the corridor bonus if a neighbour's box is idle. So a
    good corridor mixes specialties whose peaks differ, and those that like each other.
    """

    def __init__(self, valuation: Valuation, counts: Mapping[str, int], setup: int) -> None:
        hospital, self._valuation, self._counts = valuation.hospital, valuation, counts
        doctor_days = list_doctor_days(hospital)
        width = max(doctor_day.blocks.bit_length() for doctor_day in doctor_days) + setup
        holds = as_rows((hold(doctor_day.blocks, setup) for doctor_day in doctor_days), width)
        demand = {name: np.zeros((hospital.week.length, width)) for name in counts}
        for doctor_day, held in zip(doctor_days, holds, strict=True):
            demand[hospital.doctors[doctor_day.doctor].specialty][doctor_day.day] += (
                held * doctor_day.share
            )
        used = sum(demand.values(), np.zeros((hospital.week.length, width))) > 0
        self._demand = {name: blocks[used] for name, blocks in demand.items()}
        staff = Counter(doctor.specialty for doctor in hospital.doctors)
        self._liking: dict[tuple[str, str], float] = {}
        for doctor in hospital.doctors:
            blocks = self._demand[doctor.specialty]
            stay = max(
                (row.recurrence.share(row.day, hospital.year) for row in doctor.workdays), default=1
            )
            for _ in range(doctor.procedure_blocks // 2):  # Not all can fall on the peaks.
                blocks[blocks.argmax()] = max(blocks.max() - stay, 0)
            for name in counts:
                if name != doctor.specialty and valuation.likes(doctor, name):
                    share = self._liking.get((doctor.specialty, name), 0)
                    self._liking[doctor.specialty, name] = share + 1 / staff[doctor.specialty]

    def cost(self, owned: Mapping[str, int], caution: float) -> float:
        """Estimate the loss in a corridor with these box counts.

        With more `caution`, an idle box is less trusted to be free for a whole shift.
        """
        selective = self._valuation.rules.selective
        excess = {
            name: self._demand[name] * (count / self._counts[name]) - count
            for name, count in owned.items()
        }
        over = {name: np.maximum(blocks, 0) for name, blocks in excess.items()}
        overflow = sum((over[name] for name in owned), np.zeros(1))
        idle = sum((over[n] - excess[n] for n in owned if n not in selective), np.zeros(1))
        pressure = overflow / (overflow + idle / caution + 1e-9)
        lost = float((overflow * pressure * pressure).sum())
        in_liked_boxes = sum(
            share * float(np.minimum(over[guest], over[host] - excess[host]).sum())
            for guest in owned
            for host in owned
            if (share := self._liking.get((guest, host)))
        )
        return self._valuation.values.own_corridor * (lost - USABLE_SHARE * in_liked_boxes)
