"""Changes the owners of boxes, one or two boxes at a time, where that pays."""

from collections.abc import Callable, Mapping

from minga.planning.agenda import TOLERANCE
from minga.replanning.moves.owner_changes import OwnerChanges
from minga.replanning.moves.priced_plan import PricedPlan
from minga.schedule import FORBIDDEN, Owners
from minga.solvers import out_of_time

COMPARED = 6
"""A box that changes a count is the best of this many that pay."""
PATIENCE = 12
"""A kind of change is given up when this many trials in a row do not pay."""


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
        while self._keep_best(OwnerChanges(self._plan).transfers(counts), COMPARED, by_agenda=True):
            pass

    def exchange(self, most: int) -> None:
        """Let owners change places where the plan's whole value gains, at most so many times."""
        for _ in range(most):
            if not self._keep_best(OwnerChanges(self._plan).exchanges(), 1, by_agenda=False):
                return

    def _keep_best(self, changes: list[Owners], compared: int, by_agenda: bool) -> bool:
        """Try changes in turn until `compared` of them pay, and keep the best. False if none."""
        plan, paying, failures = self._plan, list[tuple[float, Owners]](), 0
        for change in changes:
            if out_of_time():
                break
            key = tuple(change.items())
            too_many = self._most is not None and plan.boxes_changed(change) > self._most
            if key in self._refused or too_many:
                continue
            start, layout_gain = plan.schedule.checkpoint(), plan.layout_gain(change)
            gain = plan.change_owners(change)
            plan.schedule.undo(start)
            if gain + (0 if by_agenda else layout_gain) > TOLERANCE:
                paying.append((gain + layout_gain, change))
            else:
                self._refused.add(key)
                if gain > FORBIDDEN:
                    failures += 1
            if len(paying) >= compared or failures >= PATIENCE:
                break
        if paying:
            plan.change_owners(max(paying, key=lambda entry: entry[0])[1])
            self._after_change()
        return bool(paying)
