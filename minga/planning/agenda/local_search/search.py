"""Improves a schedule by ruin and recreate: who has a box, its value, or who keeps one box."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
from numpy.random import Generator

from minga.planning.agenda.local_search.records import SearchRecords
from minga.planning.agenda.local_search.ruin_recreate import (
    ONE_BOX,
    REGAIN,
    SEAT,
    VALUE,
    Strategy,
    anneal,
)
from minga.planning.agenda.one_box.weeks import changing_weight, count_in_one_box, one_box_weights
from minga.planning.agenda.procedures import place_with_procedures
from minga.schedule import AgendaProblem, Schedule
from minga.solvers import BUDGETS, out_of_time, stop_flag, worker_threads

TO_SEAT = Strategy(SEAT, 0.0, 0.0, noise=0.05, whole_week=0.0, best_classes=1.0, more=0.6)
TO_GAIN = Strategy(VALUE, 0.15, 0.01, noise=0.05, whole_week=0.05, best_classes=0.8, more=0.8)
TO_SETTLE = Strategy(ONE_BOX, 0.005, 0.02, noise=0.002, whole_week=0.3, best_classes=0.2, more=0.4)
TO_TRADE = TO_SETTLE._replace(heat=0.3, one_box_worth=1.0, noise=0.1)
"""Where value may be given up, a doctor in one box is worth about a block."""
TO_REGAIN = TO_SETTLE._replace(
    aim=REGAIN, heat=0.015, one_box_worth=0.5, noise=0.05, best_classes=0.4
)
REGAINING = 0.3
"""The share of the effort for that, which is small since few doctors are concerned."""


class LocalSearch:
    """Runs the kernel of ruin_recreate.py on schedules of one problem.

    `share` scales a search's moves, against those that the effort allows.
    """

    def __init__(self, problem: AgendaProblem, random: Generator | None = None) -> None:
        self._problem = problem
        self._random = random or np.random.default_rng(problem.params.solver.seed)

    def spawn(self, count: int) -> list["LocalSearch"]:
        """Make further searches, with random draws of their own, which may run in other threads."""
        others = [LocalSearch(self._problem, random) for random in self._random.spawn(count)]
        for other in others:
            other._records = self._records
        return others

    def seat_stranded(self, schedule: Schedule) -> bool:
        """Seat as many of the stranded as it can, and tell whether everyone has a box."""
        if stranded := schedule.stranded():
            problem = self._problem
            days = {problem.doctor_days[d].day for d in stranded}
            share = sum(len(problem.on_day[day]) for day in days) / len(problem.doctor_days)
            self._run(schedule, TO_SEAT._replace(heat=-0.5 * self._records.stranded_rate), share)
        return not schedule.stranded()

    def raise_value(self, schedule: Schedule, share: float = 1.0) -> None:
        """Raise the agenda's value."""
        self._run(schedule, TO_GAIN, share)

    def keep_one_box(
        self,
        schedule: Schedule,
        share: float = 1.0,
        given_up: float = 0.0,
        only: Collection[int] | None = None,
    ) -> None:
        """Keep more doctors in one box all week, giving up at most a share of the value for it.

        With `only`, no other task moves, and none is retimed.
        """
        if not given_up:
            self._run(schedule, TO_SETTLE, share, only)
            return
        runs = self._run_twice(schedule, TO_TRADE._replace(share=given_up), share / 2, only)
        weights = one_box_weights(self._problem)
        schedule.take_options(
            min(runs, key=lambda run: (changing_weight(run, weights), -run.value()))
        )

    def regain_one_box(self, schedule: Schedule, before: Schedule) -> None:
        """Give a schedule as many in one box as `before` has, at the least cost in value.

        Values within `solver.target_gap` of each other count as equal, so it may cost no more.
        """
        weights = one_box_weights(self._problem)
        most_changing = changing_weight(before, weights)
        runs = self._run_twice(schedule, TO_REGAIN._replace(most_changing=most_changing), REGAINING)
        least = (1 - self._problem.params.solver.target_gap) * schedule.value()
        found = [
            run
            for run in (before, *runs)
            if run.value() >= least
            and changing_weight(run, weights) <= most_changing
            and count_in_one_box(run) >= count_in_one_box(before)
        ]
        if found:
            best = max(found, key=lambda run: (round(run.value(), 6), count_in_one_box(run)))
            schedule.take_options(best)
        else:
            self.keep_one_box(schedule)

    def _run_twice(
        self,
        schedule: Schedule,
        strategy: Strategy,
        share: float,
        only: Collection[int] | None = None,
    ) -> list[Schedule]:
        """Search two copies of a schedule side by side."""

        def run(search: LocalSearch) -> Schedule:
            search._run(copy := schedule.copy(), strategy, share, only)
            return copy

        with worker_threads(2) as cores:
            return list(cores.map(run, self.spawn(2)))

    @cached_property
    def _records(self) -> SearchRecords:
        return SearchRecords(self._problem, one_box_weights(self._problem))

    def _run(
        self,
        schedule: Schedule,
        strategy: Strategy,
        share: float,
        only: Collection[int] | None = None,
    ) -> None:
        if not (self._problem.doctor_days and self._problem.classes):
            return
        records, budget = self._records, BUDGETS[self._problem.params.solver.effort]
        strategy = strategy._replace(share=strategy.share / len(records.windows))
        essential = strategy.aim == SEAT
        for window in records.windows:
            tables = records.tables(schedule, only, window)
            moves = share * budget.moves_per_doctor_day * len(tables.movable) / len(records.windows)
            anneal(tables, strategy, round(moves), self._random, stop_flag(essential))
            start, stranded = schedule.checkpoint(), schedule.blocks_stranded()
            place_with_procedures(schedule, records.best_seats(tables, window))
            if schedule.blocks_stranded() > stranded:  # The kernel only weighs these very heavily.
                schedule.undo(start)
            if out_of_time(essential):
                return
