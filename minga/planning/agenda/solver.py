"""Finds the agenda for one layout, by running the steps that order.py lists."""

import logging
from collections.abc import Sequence

from minga.domain import Draft, Seat
from minga.planning.agenda import steps
from minga.planning.agenda.further_owners import choose_further_owners, drop_idle_owners
from minga.planning.agenda.greedy import greedy_start
from minga.planning.agenda.mip.whole import require_whole_fits
from minga.planning.agenda.order import order_for
from minga.planning.agenda.procedures import gather_procedures
from minga.planning.agenda.record import step_taken
from minga.planning.agenda.reseating import Reseating
from minga.planning.agenda.state import SearchState
from minga.schedule import AgendaProblem, Schedule, layout_problem, list_seats, take_seats
from minga.solvers import choose_engine, out_of_time
from minga.translation import message

log = logging.getLogger(__name__)

SEARCH_SHARES = (0.5, 0.4, 0.3)
"""Where shared boxes have vacancies: the share of the search before each choice of owners."""


class AgendaSolver:
    """Solves stage two for one layout, from a greedy start or from given seats.

    Call `seat_everyone` or `seat_most`, and then `finish`.
    """

    def __init__(self, problem: AgendaProblem, start: Sequence[Seat] = ()) -> None:
        self._engine, self._order = choose_engine(problem.params.solver.name), order_for(problem)
        if problem.params.agenda.method == "whole":
            require_whole_fits(problem)
        schedule = Schedule(problem) if start else greedy_start(problem)
        take_seats(schedule, start)
        self._search = SearchState(schedule)
        self.steps = [step_taken("given_start" if start else "greedy_start", schedule)]

    @property
    def schedule(self) -> Schedule:
        """The agenda as it stands."""
        return self._search.schedule

    @property
    def impossible(self) -> bool:
        """Whether it is proven that no agenda exists."""
        return self._search.impossible

    def seat_everyone(self, exactly: bool = True) -> bool:
        """Try to give every task a box, and tell whether that succeeded.

        Unless it goes on `exactly`, it leaves out the exact models, which are the slowest to fail.
        """
        self._seat(self._order.seating, exactly)
        return not self.schedule.stranded()

    def seat_most(self, exactly: bool = True) -> None:
        """Leave as few blocks stranded as the effort can. `exactly` is as for `seat_everyone`."""
        self._seat(self._order.partial, exactly)

    def finish(self, notes: tuple[str, ...] = ()) -> Draft:
        """Raise the value, fill shared boxes' vacancies, keep doctors in one box, and tidy days."""
        has_vacancies = self._search.problem.hospital.has_vacancies
        for share in SEARCH_SHARES if has_vacancies else (1,):
            self._search.share = share
            for step in self._order.value:
                self._run(step)
            if has_vacancies:
                self._choose_owners()
        for step in self._order.finishing:
            self._run(step)
        gather_procedures(self.schedule)

        layout, bound = self.schedule.layout, self._search.bound
        if has_vacancies:
            drop_idle_owners(plan := self._with_changeable_owners())
            if plan.schedule.layout != layout:
                layout, bound = plan.schedule.layout, None
        engines = (step.solver for step in self.steps if step.step == steps.whole_mip.__name__)
        return Draft(
            layout,
            list_seats(self.schedule),
            next(engines, None) or self._engine,
            sum(step.mips for step in self.steps),
            bound,
            notes,
            one_box_trade=self._search.trade,
            steps=tuple(self.steps),
        )

    def _seat(self, order: Sequence[steps.SearchFunction], exactly: bool) -> None:
        for step in order:
            is_exact = step in (steps.exact_seating, steps.exact_partial_seating)
            if self.schedule.stranded() and (exactly or not is_exact):
                self._run(step, essential=True)
            if self.impossible and order is self._order.seating:
                return

    def _run(self, step: steps.SearchFunction, essential: bool = False) -> None:
        earlier = len(self._search.mips.engines)
        if not out_of_time(essential) and step(self._search):
            engines = self._search.mips.engines[earlier:]
            self.steps.append(step_taken(step.__name__, self.schedule, engines))

    def _choose_owners(self) -> None:
        """Choose further owners for the agenda, and go on in their layout. No value is lost."""
        log.info(message("Choosing further owners for the shared boxes"))
        choose_further_owners(plan := self._with_changeable_owners())
        if plan.schedule.layout != self.schedule.layout:
            schedule = Schedule(
                layout_problem(plan.hospital, plan.schedule.layout, self._search.params)
            )
            self._search = SearchState(schedule)
        self.schedule.take_options(plan.schedule)
        self.steps.append(step_taken("further_owners", self.schedule))

    def _with_changeable_owners(self) -> Reseating:
        copy = Schedule(self._search.problem.box_by_box())
        copy.take_options(self.schedule)
        return Reseating(copy)
