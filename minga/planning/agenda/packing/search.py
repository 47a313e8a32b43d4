"""Fits doctor-days into boxes by their procedures' times and, where allowed, by moving them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from minga.planning.agenda.packing.tables import Layer, PackingTables, Pools, busiest_layers
from minga.planning.agenda.packing.weighting import BURDENS, search
from minga.rules import DayKey
from minga.schedule import AgendaProblem

Steps = Mapping[DayKey, Sequence[int]]
"""By doctor and weekday: the blocks by which it may move, with no gaps. Others stay."""
NO_BURDENS = (0,) * BURDENS


class Choice(NamedTuple):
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
    def choices(self) -> list[Choice]:
        """The present choices, by doctor-day."""
        rows = self._tables.rows
        pools = self._tables.groups.pool[rows.group].tolist()
        steps = self._tables.weekdays.step[rows.weekday].tolist()
        kept = [self._consultations[pattern] for pattern in rows.pattern.tolist()]
        by_day = dict(zip(self._order, map(Choice, pools, kept, steps), strict=True))
        return [by_day[index] for index in range(len(by_day))]

    @property
    def burdens(self) -> tuple[int, ...]:
        """After a search: the days moved, the blocks moved, and how unevenly these fall.

        The last is the sum of the squares of each doctor's days moved, and of each specialty's.
        """
        return tuple(self._tables.limits.used[:BURDENS].tolist())

    def start_from(self, choices: Sequence[Choice]) -> None:
        """Take over what is permitted of some choices, by doctor-day."""
        tables, wanted = self._tables, [choices[index] for index in self._order]
        rows, weekdays = tables.rows, tables.weekdays
        pools, steps = np.array([(c.pool, c.step) for c in wanted], np.int64).reshape(-1, 2).T
        permitted = tables.permitted[rows.group, pools]
        tables.groups.pool[rows.group[permitted]] = pools[permitted]
        weekdays.step[rows.weekday] = steps
        weekdays.step[:] = weekdays.step.clip(weekdays.earliest, weekdays.latest)
        rows.pattern[:] = [
            next((p for p in range(*own) if self._consultations[p] == choice.consultations), own[0])
            for *own, choice in zip(rows.first.tolist(), rows.end.tolist(), wanted, strict=True)
        ]

    def fit(self, work: int) -> bool:
        """Search with this much work for each doctor-day, and tell whether everyone fits."""
        return search(self._tables, work * len(self._order), self._random)

    def lighten(self, work: int, least: Sequence[int]) -> None:
        """Lower each of the `burdens` in turn, from a packing that fits, but not below `least`."""
        tables = self._tables
        if (tables.weekdays.earliest == tables.weekdays.latest).all():
            return
        chosen = (tables.weekdays.step, tables.groups.pool, tables.rows.pattern)
        for burden, lowest in enumerate(least):
            best, used = [own.copy() for own in chosen], self.burdens
            while used[burden] > max(lowest, used[0] * burden):
                tables.limits.most[burden] = used[burden] - 1
                if not self.fit(work):
                    break
                best, used = [own.copy() for own in chosen], self.burdens
            for own, values in zip(chosen, best, strict=True):
                own[:] = values
            tables.limits.most[burden] = used[burden]
            self.fit(0)
