"""Keeps as many doctors in one box all week as the effort can, full-time doctors first."""

from minga.domain import OneBoxTrade
from minga.params import Params
from minga.planning.agenda.mip.whole import is_small
from minga.planning.agenda.one_box.exact_steps import solve_exact_steps
from minga.planning.agenda.one_box.weeks import changing_weight, count_in_one_box
from minga.planning.agenda.one_box.whole_weeks import seat_whole_weeks
from minga.planning.agenda.search.local_search import LocalSearch
from minga.schedule import Schedule

SHARE_ON_OFFER = 0.005
"""Where no value may be given up, the report says what this share of it would buy."""


class OneBoxSearch:
    """Changes a seating so that more keep one box: first at no cost, and then for some value."""

    def __init__(self, schedule: Schedule, params: Params) -> None:
        self._schedule, self._params, self._local = schedule, params, LocalSearch(schedule, params)
        self.mips = 0

    def settle(self) -> None:
        """Keep more doctors in one box, at no cost in value."""
        if not is_small(self._schedule.problem):  # Or else one MIP settles it.
            if self._changing():
                self._local.keep_one_box()
            if self._changing():
                self._try_whole_weeks()
        self.mips += solve_exact_steps(self._schedule, self._local.weights, self._params.solver)

    def trade(self) -> OneBoxTrade | None:
        """Give up `agenda.one_box_share` of the value for more, or find what a share would buy.

        It returns None if everyone keeps one box already.
        """
        schedule, share = self._schedule, self._params.agenda.one_box_share
        if not self._changing():
            return None
        seats, value, doctors = schedule.snapshot(), schedule.value(), count_in_one_box(schedule)
        self._local.keep_one_box(given_up=share or SHARE_ON_OFFER)
        gained, cost = count_in_one_box(schedule) - doctors, round(value - schedule.value(), 6)
        if not share or gained <= 0:
            schedule.place_all(seats)
        if gained <= 0:
            gained, cost = 0, 0.0
        return OneBoxTrade(share or SHARE_ON_OFFER, bool(share), gained, max(cost, 0.0))

    def _changing(self) -> float:
        weights = self._local.weights
        return changing_weight(self._schedule, weights, range(len(weights)))

    def _try_whole_weeks(self) -> None:
        """Seat doctors by whole weeks and the rest day by day, and keep that if it is better."""
        schedule = self._schedule

        def standing() -> tuple[float, float, float]:
            return -schedule.blocks_stranded(), round(schedule.value(), 6), -self._changing()

        seats, before = schedule.snapshot(), standing()
        if changed := seat_whole_weeks(schedule, self._local.weights, self._params.solver):
            if schedule.stranded() and self._local.seat_stranded():
                self._local.keep_one_box(0.5, only=changed)
            if standing() < before:
                schedule.place_all(seats)
