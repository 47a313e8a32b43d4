"""Fits doctor-days into boxes by their procedures' times and, where allowed, by moving them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from minga.planning.agenda.packing.tables import Layer, PackingTables, Pools, busiest_layers
from minga.planning.agenda.packing.weighting import SHIFT_COSTS, search
from minga.rules import DayKey
from minga.schedule import AgendaProblem
from minga.solvers import out_of_time, stop_flag

Steps = Mapping[DayKey, Sequence[int]]
"""By doctor and weekday: the blocks by which it may move, with no gaps. Others stay."""
NO_SHIFTS = (0,) * SHIFT_COSTS


class Placement(NamedTuple):
    """How one doctor-day is packed."""

    pool: int
    consultations: int
    """At today's hours."""
    step: int = 0

    @property
    def moved(self) -> int:
        """The consultations after the step."""
        return self.consultations << max(self.step, 0) >> max(-self.step, 0)


class Packing:
    """Seats doctor-days in pools of boxes, so that no pool is ever outnumbered.

    In a pool of several boxes, a doctor keeps one across breaks, so that each can be given a box
    afterwards unless rows are dated. If every pool is one box, the result is an agenda.
    """

    def __init__(
        self,
        problem: AgendaProblem,
        pools: Pools,
        seed: int,
        steps: Steps | None = None,
        further_layers: Sequence[Layer] = (),
    ) -> None:
        layers = [*busiest_layers(problem), *further_layers]
        made = PackingTables(problem, pools, layers, steps or {})
        self._tables, self._order = made.tables(), made.order
        self._consultations = made.consultations
        self._random = np.random.default_rng(seed)

    @property
    def choices(self) -> list[Placement]:
        """The present choices, by doctor-day."""
        rows = self._tables.rows
        pools = self._tables.groups.pool[rows.group].tolist()
        steps = self._tables.weekdays.step[rows.weekday].tolist()
        kept = [self._consultations[pattern] for pattern in rows.pattern.tolist()]
        by_day = dict(zip(self._order, map(Placement, pools, kept, steps), strict=True))
        return [by_day[index] for index in range(len(by_day))]

    @property
    def shift_costs(self) -> tuple[int, ...]:
        """After a search: the days moved, the blocks moved, and how unevenly these fall.

        The last is the sum of the squares of each doctor's days moved, and of each specialty's.
        """
        return tuple(self._tables.limits.used[:SHIFT_COSTS].tolist())

    def start_from(self, choices: Sequence[Placement]) -> None:
        """Take over what is permitted of some choices, by doctor-day."""
        tables, wanted = self._tables, [choices[index] for index in self._order]
        rows, weekdays = tables.rows, tables.weekdays
        pools, steps = np.array([(c.pool, c.step) for c in wanted], np.int64).reshape(-1, 2).T
        permitted = tables.permitted[rows.group, pools]
        tables.groups.pool[rows.group[permitted]] = pools[permitted]
        weekdays.step[rows.weekday] = steps
        weekdays.step[:] = weekdays.step.clip(weekdays.earliest, weekdays.latest)
        rows.pattern[:] = [
            next(
                (p for p in range(first, end) if self._consultations[p] == choice.consultations),
                first,
            )
            for first, end, choice in zip(
                rows.first.tolist(), rows.end.tolist(), wanted, strict=True
            )
        ]

    def fit(self, work: int) -> bool:
        """Search with this much work for each doctor-day, and tell whether everyone fits."""
        stop = stop_flag(essential=True)
        fits = search(self._tables, work * len(self._order), self._random, stop)
        out_of_time(essential=True)
        return fits

    def reduce_shifts(self, work: int, least: Sequence[int]) -> None:
        """Lower each of the `shift_costs` in turn, but not below `least`. All must fit first."""
        tables = self._tables
        if (tables.weekdays.earliest == tables.weekdays.latest).all():
            return
        chosen = (tables.weekdays.step, tables.groups.pool, tables.rows.pattern)
        for kind, lowest in enumerate(least):
            best, used = [array.copy() for array in chosen], self.shift_costs
            while used[kind] > max(lowest, used[0] * kind):
                tables.limits.most[kind] = used[kind] - 1
                if not self.fit(work):
                    break
                best, used = [array.copy() for array in chosen], self.shift_costs
            for array, values in zip(chosen, best, strict=True):
                array[:] = values
            tables.limits.most[kind] = used[kind]
            self.fit(0)
