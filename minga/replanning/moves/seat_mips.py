"""Improves the seats by small MIPs, which can also move procedures and longer chains of doctors."""

from collections.abc import Sequence
from functools import partial

from minga.params import SolverName
from minga.planning.agenda import AgendaModel, Option
from minga.replanning.moves.priced_plan import TIE, PricedPlan
from minga.replanning.moves.seats import better_boxes, in_the_way
from minga.replanning.repair import BaselineSeats, LocalRepair
from minga.schedule import Schedule
from minga.solvers import BUDGETS

BOXES_A_MIP = 4


class PricedModel(AgendaModel):
    """The stage-two MIP that maximises the agenda's value less the price of its moves.

    Among equal agendas it takes the one that gives the fewest other procedure times.
    """

    accepts_ties = False

    def __init__(
        self,
        schedule: Schedule,
        options: Sequence[Option],
        solver: SolverName,
        baseline_seats: BaselineSeats,
        day_cost: float,
    ) -> None:
        self._baseline, self._day_cost = baseline_seats, day_cost
        super().__init__(schedule, options, solver)
        prices = [
            (selected, self._price(o.doctor_day, o.boxes[0] if o.boxes else None, retimed))
            for selected, o in zip(self.selected, self.options, strict=True)
            for retimed in [baseline_seats.disruption_by(o).retimed]
        ]
        self.model.maximize(self._sum(self._objective) - self._sum(prices))

    def objective_values(self) -> tuple[float, ...]:
        """Score the present seating: by the blocks stranded, then by value less prices."""
        seated, value = super().objective_values()
        schedule, disruption = self._schedule, self._baseline.disruption
        price = sum(
            self._price(d, schedule.box[d], disruption(d, schedule.seat(d)).retimed)
            for d in self._of_doctor_day
        )
        return seated, round(value - price, 6)

    def _price(self, doctor_day: int, box: int | None, retimed: bool) -> float:
        moves = self._baseline.move_size(doctor_day) * self._baseline.is_move(doctor_day, box)
        return self._day_cost * moves + TIE / 10 * retimed


def improve_by_mips(plan: PricedPlan) -> int:
    """Seat again those who could gain most, or everyone in a small hospital. Counts the MIPs.

    What it changes cannot be undone.
    """
    params, problem = plan.params, plan.problem
    budget = BUDGETS[params.solver.effort]
    model = partial(PricedModel, day_cost=plan.day_cost)
    search = LocalRepair(plan.schedule, plan.old_seats, params.solver.name, model)
    if search.solve_whole(budget.nodes):
        return search.mips

    def shortfall(doctor_day: int) -> float:
        return float(plan.worths(doctor_day).max()) - plan.joint_worth(doctor_day)

    seated = [d for d, box in enumerate(plan.schedule.box) if box is not None]
    most = max(len(problem.doctor_days), 100) * budget.move_mips_per_hundred_doctor_days // 100
    for doctor_day in sorted(seated, key=shortfall, reverse=True)[:most]:
        if boxes := better_boxes(plan, doctor_day)[: 2 * BOXES_A_MIP]:
            boxes.sort(key=lambda box: len(in_the_way(plan, doctor_day, box)))
            search.reseat([doctor_day], [*boxes[:BOXES_A_MIP], plan.schedule.box[doctor_day]])
    return search.mips
