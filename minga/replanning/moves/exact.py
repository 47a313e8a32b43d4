"""The best plan from a baseline, by the whole model, where the hospital is tiny."""

from collections.abc import Mapping
from typing import Any

from minga.domain import Hospital, Preassignment, Seat
from minga.params import Params
from minga.planning.corridors import (
    MOST_TO_OPTIMISE,
    exact_ranges,
    first_counts,
    first_owners_changed,
    further_owners_changed,
)
from minga.planning.whole_model import WholeModel, count_consultation_variables
from minga.replanning.moves.priced_plan import PricedPlan
from minga.solvers import solver_limits

SLACK = 1e-3
"""Plans whose net values differ by less are equal."""


def best_plan(
    plan: PricedPlan, counts: Mapping[str, int]
) -> tuple[Preassignment, tuple[Seat, ...]] | None:
    """Improve a valid plan as far as can be. None unless it is tiny and solved to the end.

    The box counts, between the plan's and `counts`, are those that give the best agenda net of
    moves. With these counts, the plan has the best whole value net of moves.
    """
    hospital = plan.hospital
    if count_consultation_variables(hospital) > MOST_TO_OPTIMISE or plan.schedule.stranded():
        return None
    chosen = first_counts(hospital, plan.layout)
    if chosen != counts:
        ranges = {name: (min(n, counts[name]), max(n, counts[name])) for name, n in chosen.items()}
        model = _PricedWholeModel(hospital, plan.params, ranges, plan)
        if not model.solve(model.agenda_value()):
            return None
        chosen = first_counts(hospital, model.preassignment())
    model = _PricedWholeModel(hospital, plan.params, exact_ranges(chosen), plan)
    return (model.preassignment(), model.agenda()) if model.solve(model.value()) else None


class _PricedWholeModel(WholeModel):
    """The whole model, with the moves from a baseline counted and limited."""

    def __init__(
        self,
        hospital: Hospital,
        params: Params,
        ranges: Mapping[str, tuple[int, int]],
        plan: PricedPlan,
    ) -> None:
        super().__init__(hospital, params, ranges)
        self._params = params
        self._boxes = first_owners_changed(self, plan.baseline)
        self._moved: Any = 0
        self._lesser: Any = further_owners_changed(self, plan.baseline)
        """The changes that have no price: further owners, and other procedure times."""
        for doctor_day, boxes in plan.old_seats.old_boxes.items():
            self._count_moves(plan, doctor_day, boxes)
        if params.moves.most_boxes is not None:
            self.require(self._boxes <= params.moves.most_boxes)

    def solve(self, value: Any) -> bool:
        """Maximise a value less the price of moves, and then make the fewest moves at that."""
        moves, solver = self._params.moves, self._params.solver.name
        net = value - moves.box_cost * self._boxes - moves.day_cost * self._moved
        best = self.maximise(net, solver, solver_limits(self._params))
        if best.value is None or best.bound - best.value > SLACK:
            return False
        self.require(net >= best.value - SLACK)
        fewest = -self._boxes - self._moved - self._lesser / (2 * MOST_TO_OPTIMISE)
        return self.maximise(fewest, solver, solver_limits(self._params)).value is not None

    def _count_moves(self, plan: PricedPlan, doctor_day: int, old: list[int | None]) -> None:
        consults = self.consultations(doctor_day)
        stays = self.model.binaries.add()
        if old == [None]:
            for variable in (v for blocks in consults for v in blocks.values()):
                self.require(stays + variable <= 1)
        else:
            same = (blocks for box, blocks in enumerate(consults) if box in old)
            self.require(stays <= sum(v for blocks in same for v in blocks.values()))
        self._moved += plan.old_seats.move_size(doctor_day) * (1 - stays)
        times = plan.old_seats.before[doctor_day].consultations
        self._lesser += sum(v for some in consults for b, v in some.items() if not times >> b & 1)
