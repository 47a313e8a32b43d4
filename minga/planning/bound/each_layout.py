"""Tighter bounds for a small hospital: exact models, and its few layouts taken one by one."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice

from minga.domain import Box, Draft, Preassignment
from minga.params import Params
from minga.planning.agenda import MipSolver, find_prices, is_wide, solve_for_value
from minga.planning.corridors import first_counts
from minga.rules import Ownership, Valuation
from minga.schedule import AgendaProblem, Schedule, layout_problem, take_seats
from minga.solvers import BUDGETS, out_of_time

MOST_LISTED = 3000
"""Where the counts may leave more layouts than this, they are not listed."""
MOST_DOCTOR_DAYS = 300
"""In a larger hospital, pricing layout after layout would take too long."""
UNPRICED, PRICED, FINAL = range(3)
"""How far a layout's bound has been tightened."""
EXACT_COST = 12
"""Solving a layout's agenda exactly counts as much as pricing this many."""


def tighter_agenda_bound(
    problem: AgendaProblem, draft: Draft, value: float, bound: float, params: Params
) -> float:
    """Tighten a bound on a layout's agendas: by the planner's proof, or by the exact models."""
    if draft.proven_bound is not None:
        return min(bound, draft.proven_bound)
    if not is_wide(value, bound, params.solver):
        return bound
    schedule = Schedule(problem)
    if not any(seat.unseated for seat in draft.agenda):
        take_seats(schedule, draft.agenda)
    return min(bound, solve_for_value(MipSolver(schedule)))


def bound_by_layouts(
    valuation: Valuation,
    draft: Draft,
    value: float,
    agenda: float,
    any_agenda: float,
    params: Params,
) -> float:
    """Bound the plans with a draft's counts, always tightening the layout whose bound is highest.

    `value` is the draft's total. `agenda` bounds its layout's agendas, and `any_agenda` those of
    every layout. The result is infinite where the layouts are too many.
    """
    hospital, budget = valuation.hospital, BUDGETS[params.solver.effort]
    if hospital.has_vacancies or len(draft.agenda) > MOST_DOCTOR_DAYS:
        return math.inf
    layouts = _distinct_layouts(valuation, first_counts(hospital, draft.preassignment))
    worth = [valuation.preassignment_value(layout) for layout in layouts]
    left = budget.layouts_priced
    if not layouts or worth.count(max(worth)) > left:
        return math.inf
    drafted = _pattern(valuation, draft.preassignment)
    queue = [
        (-worth[n] - agenda, FINAL, n)
        if _pattern(valuation, layout) == drafted
        else (-worth[n] - any_agenda, UNPRICED, n)
        for n, layout in enumerate(layouts)
    ]
    heapq.heapify(queue)
    while left > 0 and queue[0][1] != FINAL and -queue[0][0] > value + 1e-6:
        if out_of_time():
            break
        lowered, stage, n = queue[0]
        problem = layout_problem(hospital, layouts[n], params)
        if stage == UNPRICED:
            bound = find_prices(problem, value - worth[n], budget.guiding_steps).best.bound
        elif is_wide(value, -lowered, params.solver):
            bound = solve_for_value(MipSolver(Schedule(problem)))
        else:
            break
        left -= 1 if stage == UNPRICED else EXACT_COST
        heapq.heapreplace(queue, (max(lowered, -worth[n] - bound), stage + 1, n))
    return -queue[0][0]


def _distinct_layouts(valuation: Valuation, counts: Mapping[str, int]) -> list[Preassignment]:
    """List the valid layouts with these counts, but for swaps of like boxes. None if too many."""
    hospital, rules = valuation.hospital, valuation.rules
    alike: dict[Hashable, list[Box]] = defaultdict(list)
    for box in hospital.boxes:
        alike[_place(valuation, box)].append(box)
    begun: list[tuple[dict[str, tuple[str, ...]], Counter[str]]] = [({}, +Counter(counts))]
    for boxes in sorted(alike.values(), key=lambda boxes: (not boxes[0].fixed_owners, len(boxes))):
        possible = rules.possible_first_owners(boxes[0])
        further = (
            (
                owners
                | {b.name: b.fixed_owners or (n,) for b, n in zip(boxes, names, strict=True)},
                left - Counter(names),
            )
            for owners, left in begun
            for names in _selections([(n, left[n]) for n in possible if left[n]], len(boxes))
        )
        if len(begun := list(islice(further, MOST_LISTED + 1))) > MOST_LISTED:
            return []
    layouts = (
        Preassignment({b.name: owners[b.name] for b in hospital.boxes}) for owners, _ in begun
    )
    return [layout for layout in layouts if not rules.broken_by(Ownership(hospital, layout))]


def _selections(stock: Sequence[tuple[str, int]], size: int) -> Iterator[tuple[str, ...]]:
    """Yield each way to take this many names, each at most as often as it is in stock."""
    if not size:
        yield ()
        return
    rest = sum(count for _, count in stock)
    for position, (name, count) in enumerate(stock):
        rest -= count
        for taken in range(max(size - rest, 1), min(count, size) + 1):
            for others in _selections(stock[position + 1 :], size - taken):
                yield (name,) * taken + others


def _place(valuation: Valuation, box: Box) -> Hashable:
    """Give what tells a box from the others. Like boxes can swap owners at no change in value."""
    pinned = box.name in valuation.rules.pinned.values()
    return box.name if pinned else (box.corridor, box.fixed_owners, valuation.rules.box_kind(box))


def _pattern(valuation: Valuation, layout: Preassignment) -> Counter[Hashable]:
    boxes = valuation.hospital.boxes
    return Counter((_place(valuation, box), layout.owners[box.name]) for box in boxes)
