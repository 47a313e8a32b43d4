"""Improves a schedule by ruin and recreate: who has a box, its value, or who keeps one box."""

from collections.abc import Collection

import numpy as np

from minga.planning.agenda.local_search.records import SearchRecords
from minga.planning.agenda.local_search.ruin_recreate import ONE_BOX, SEAT, VALUE, Strategy, anneal
from minga.planning.agenda.one_box.weeks import one_box_weights
from minga.planning.agenda.procedures import place_with_procedures
from minga.schedule import Schedule
from minga.solvers import BUDGETS, out_of_time, stop_flag

TO_SEAT = Strategy(SEAT, 0.0, 0.0, noise=0.05, whole_week=0.0, best_classes=1.0, more=0.6)
TO_GAIN = Strategy(VALUE, 0.15, 0.01, noise=0.05, whole_week=0.05, best_classes=0.8, more=0.8)
TO_SETTLE = Strategy(ONE_BOX, 0.005, 0.02, noise=0.002, whole_week=0.3, best_classes=0.2, more=0.4)
TO_TRADE = TO_SETTLE._replace(heat=0.3, one_box_worth=1.0, noise=0.1)
"""Where value may be given up, a doctor in one box is worth about a block."""


class LocalSearch:
    """Runs the kernel of ruin_recreate.py on a schedule.

    `share` scales a search's moves, against those that the effort allows.
    """

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._problem, params = schedule, schedule.problem, schedule.problem.params
        self._records = SearchRecords(self._problem, one_box_weights(self._problem))
        self._random = np.random.default_rng(params.solver.seed)
        self._moves = BUDGETS[params.solver.effort].moves_per_doctor_day

    def seat_stranded(self, share: float = 1.0) -> bool:
        """Seat as many of the stranded as it can, and tell whether everyone has a box."""
        if stranded := self._schedule.stranded():
            problem = self._problem
            days = {problem.doctor_days[d].day for d in stranded}
            share *= sum(len(problem.on_day[day]) for day in days) / len(problem.doctor_days)
            self._run(TO_SEAT._replace(heat=-0.5 * self._records.stranded_rate), share)
        return not self._schedule.stranded()

    def raise_value(self, share: float = 1.0) -> None:
        """Raise the agenda's value."""
        self._run(TO_GAIN, share)

    def keep_one_box(
        self, share: float = 1.0, given_up: float = 0.0, only: Collection[int] | None = None
    ) -> None:
        """Keep more doctors in one box all week, giving up at most a share of the value for it.

        With `only`, no other doctor-day moves, and none is retimed.
        """
        self._run(TO_TRADE._replace(share=given_up) if given_up else TO_SETTLE, share, only)

    def _run(self, strategy: Strategy, share: float, only: Collection[int] | None = None) -> None:
        schedule, records = self._schedule, self._records
        if not (self._problem.doctor_days and self._problem.classes):
            return
        strategy = strategy._replace(share=strategy.share / len(records.windows))
        essential = strategy.aim == SEAT
        for window in records.windows:
            tables = records.tables(schedule, only, window)
            moves = round(share * self._moves * len(tables.movable) / len(records.windows))
            anneal(tables, strategy, moves, self._random, stop_flag(essential))
            start, stranded = schedule.checkpoint(), schedule.blocks_stranded()
            place_with_procedures(schedule, records.best_seats(tables, window))
            if schedule.blocks_stranded() > stranded:  # The kernel only weighs these very heavily.
                schedule.undo(start)
            if out_of_time(essential):
                return
