"""Changes the owners of boxes, one or two boxes at a time, where that pays."""

from collections.abc import Callable, Mapping

import numpy as np

from minga.domain import Preassignment
from minga.planning.corridors import is_valid_layout
from minga.replanning.moves.candidates import Candidates
from minga.replanning.moves.priced_plan import TOLERANCE, Owners, PricedPlan
from minga.replanning.moves.seats import improve_seats, move_if_it_pays
from minga.schedule import FORBIDDEN

COMPARED = 6
"""A box that changes a count is the best of this many that pay."""
PATIENCE = 12
"""A kind of change is given up when this many trials in a row do not pay."""


def change_owners(plan: PricedPlan, change: Owners) -> float:
    """Change some owners, and move the doctors for whom that pays. Returns the agenda's net gain.

    It is FORBIDDEN if a rule is broken. The caller undoes what it does not want, that too.
    """
    if not is_valid_layout(plan.valuation, Preassignment({**plan.owners, **change})):
        return FORBIDDEN
    nearby = [b for name in plan.corridors_of(change) for b in plan.valuation.corridors[name]]
    columns, rates = [plan.index[box.name] for box in nearby], plan.problem.rates
    before, worths = rates[:, columns], {d: plan.worth(d) for d in plan.seated_in(nearby)}
    gain = plan.set_owners(change)
    worse = [d for d, worth in worths.items() if plan.worth(d) < worth]
    drawn = np.flatnonzero((rates[:, columns] > before).any(axis=1)).tolist()
    gain += improve_seats(plan, worse)
    gain += sum(move_if_it_pays(plan, d, only=columns) for d in sorted(drawn, key=plan.worth))
    gain += improve_seats(plan, worse)
    shut_out = any(plan.schedule.seat_value(doctor_day) == FORBIDDEN for doctor_day in worse)
    return FORBIDDEN if shut_out else gain


class OwnerSearch:
    """A local search over owners. `after_change` is called each time that one is kept."""

    def __init__(
        self, plan: PricedPlan, most_boxes: int | None, after_change: Callable[[], None]
    ) -> None:
        self._plan, self._most, self._after_change = plan, most_boxes, after_change
        self._refused: set[tuple[tuple[str, tuple[str, ...]], ...]] = set()

    def transfer(self, counts: Mapping[str, int]) -> None:
        """Bring the box counts towards `counts`, as far as the agenda's gain pays.

        The pre-assignment's value only chooses among boxes that pay, since it rewards hoarding.
        """
        while self._keep_best(Candidates(self._plan).transfers(counts), COMPARED, by_agenda=True):
            pass

    def exchange(self, most: int) -> None:
        """Let owners change places where the plan's whole value gains, at most so many times."""
        for _ in range(most):
            if not self._keep_best(Candidates(self._plan).exchanges(), 1, by_agenda=False):
                return

    def share(self) -> None:
        """Give shared boxes the further owners that gain."""
        while self._keep_best(Candidates(self._plan).further_owners(), 1, by_agenda=True):
            pass

    def _keep_best(self, changes: list[Owners], compared: int, by_agenda: bool) -> bool:
        """Try changes in turn until `compared` of them pay, and keep the best. False if none."""
        plan, paying, failures = self._plan, list[tuple[float, Owners]](), 0
        for change in changes:
            key = tuple(change.items())
            too_many = self._most is not None and plan.boxes_changed(change) > self._most
            if key in self._refused or too_many:
                continue
            mark, layout_gain = plan.mark(), plan.layout_gain(change)
            gain = change_owners(plan, change)
            plan.undo_to(mark)
            if gain + (0 if by_agenda else layout_gain) > TOLERANCE:
                paying.append((gain + layout_gain, change))
            else:
                self._refused.add(key)
                failures += 1 if gain > FORBIDDEN else 0
            if len(paying) >= compared or failures >= PATIENCE:
                break
        if paying:
            change_owners(plan, max(paying, key=lambda entry: entry[0])[1])
            self._after_change()
        return bool(paying)
