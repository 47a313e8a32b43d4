"""Packs a whole week: roughly, then into pools of boxes, and then box by box."""

from collections.abc import Sequence
from dataclasses import dataclass

from minga.domain import count_runs
from minga.params import SolverParams
from minga.planning.agenda.packing.dealing import deal_boxes, number_pools, pools_of
from minga.planning.agenda.packing.search import NO_SHIFTS, Packing, Placement, Steps
from minga.planning.agenda.packing.tables import Layer
from minga.planning.agenda.procedures import place_with_procedures
from minga.schedule import AgendaProblem, Schedule, in_box
from minga.solvers import BUDGETS

SHORTER_TRY = 5
"""A try to lower a cost of shifts has this much less work than a try to fit."""


@dataclass(frozen=True)
class Packed:
    """A week in which everyone has a box."""

    choices: tuple[Placement, ...]
    """By doctor-day. Each pool is a box."""
    shift_costs: tuple[int, ...]
    """As `Packing.shift_costs` has them."""


def pack(schedule: Schedule) -> bool:
    """Try to seat everyone afresh, and tell whether that succeeded. If not, nothing changes."""
    packed = pack_week(schedule.problem, schedule.problem.params.solver)
    return packed is not None and take_packed(schedule, packed)


def take_packed(schedule: Schedule, packed: Packed) -> bool:
    """Take the seats of a packed week, whose steps the schedule's problem has already made."""
    start = schedule.checkpoint()
    options = (in_box(choice.pool, choice.moved) for choice in packed.choices)
    place_with_procedures(schedule, dict(enumerate(options)))
    # A setup that two rows of one doctor might hold counts for one only, and so may be missed.
    if any(schedule.in_the_way(task, schedule[task]) for task in schedule.tasks):
        schedule.undo(start)
        return False
    return True


def pack_week(
    problem: AgendaProblem,
    solver: SolverParams,
    steps: Steps | None = None,
    *,
    start: Sequence[Placement] = (),
    least: Sequence[int] = NO_SHIFTS,
    closures: Sequence[Layer] = (),
    share: float = 1.0,
) -> Packed | None:
    """Give everyone a box, with the lowest shift costs that this share of the effort finds.

    It begins with the procedures and steps of `start`, and lowers no cost below `least`.

    Pools ignore that a dated row keeps one box, and that others may use a box during a break. So
    where there are such rows, the search goes on box by box. It then keeps the steps that the
    `closures` called for, since on those dates doctors may change boxes.
    """
    work, steps = round(share * BUDGETS[solver.effort].packing_work), steps or {}
    pools, rough = pools_of(problem), pools_of(problem, roughly=True)
    if not start and len(rough) < len(pools):
        first = Packing(problem, rough, solver.seed, steps)
        first.fit(work // 2)
        start = first.choices
    in_pools = Packing(problem, pools, solver.seed, steps, closures)
    if start:
        pool_of = number_pools(pools)
        in_pools.start_from([c._replace(pool=pool_of[c.pool]) for c in deal_boxes(problem, start)])
    if fits := in_pools.fit(work):
        in_pools.reduce_shifts(work // SHORTER_TRY, least)
    has_breaks = any(count_runs(row.blocks) > 1 for row in problem.doctor_days)
    if not fits and (closures or not has_breaks):
        return None
    dealt = deal_boxes(problem, in_pools.choices, pools)
    if closures:
        rows = zip(problem.doctor_days, dealt, strict=True)
        steps = {(problem.hospital.doctors[r.doctor].name, r.day): (c.step,) for r, c in rows}
    boxes = [(box,) for box in range(len(problem.hospital.boxes))]
    in_boxes = Packing(problem, boxes, solver.seed, steps)
    in_boxes.start_from(dealt)
    if not in_boxes.fit(work if fits else work // 2):
        return None
    if has_breaks or problem.is_dated:
        in_boxes.reduce_shifts(work // SHORTER_TRY, least)
    return Packed(tuple(in_boxes.choices), in_boxes.shift_costs)
