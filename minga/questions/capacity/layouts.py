"""Finds owners for the open boxes under which a week that fitted without owners still fits."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice

from minga.domain import (
    Doctor,
    Hospital,
    Layouts,
    Preassignment,
    blocks_of,
    hold,
    with_changes,
    without_boxes,
)
from minga.errors import NoPlanError
from minga.planning.agenda import Packed, pack_week, take_packed
from minga.planning.corridors import distribute, layout_with_capacity
from minga.planning.score import score
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.fitting import as_changes, as_only_steps, closure_layers, steps_of
from minga.rules import Valuation
from minga.schedule import Schedule, layout_problem, list_seats, meetings

BEST_LAYOUTS = 2
"""So many of stage one's own layouts are tried, before those made to have room for the peaks."""
ROOMY_LAYOUTS = 2
PEAKS_A_DAY = 2
FEW_MORE = 1.1


def lay_out(
    demand: BoxDemand, close: tuple[str, ...], packed: Packed, may_move_more: bool
) -> tuple[Layouts, Packed] | None:
    """Find a layout of the open boxes with an agenda in it, or None.

    If it `may_move_more` days, it takes the first layout that needs few more, or else the best.
    The planner's own fallbacks are slow where boxes are this few, so it uses none.
    """
    hospital, params = without_boxes(demand.hospital, close), demand.params
    kinds = [demand.supply.kind_of[box.name] for box in hospital.boxes]
    steps, found = steps_of(demand, packed), []
    pack = partial(pack_week, start=packed.choices, closures=closure_layers(demand, kinds))
    for layout in _layouts(demand, with_changes(hospital, as_changes(demand, steps)), packed):
        problem = layout_problem(hospital, layout, params)
        best = pack(problem, params.solver, as_only_steps(steps), share=0.3 if may_move_more else 1)
        if may_move_more and not best:
            best = pack(problem, params.solver, demand.steps, least=packed.shift_costs)
        if best:
            found.append((layout, best))
            if best.shift_costs[0] <= FEW_MORE * packed.shift_costs[0]:
                break
    for layout, best in sorted(found, key=lambda entry: entry[1].shift_costs):
        changed = with_changes(hospital, as_changes(demand, steps_of(demand, best)))
        schedule = Schedule(layout_problem(changed, layout, params))
        if take_packed(schedule, best):
            return Layouts((layout,), agenda=list_seats(schedule)), best
    return None


def _layouts(demand: BoxDemand, hospital: Hospital, packed: Packed) -> Iterator[Preassignment]:
    """Yield stage one's best layouts, and then those with room for the packed week's peaks."""
    params = demand.params
    try:
        counts = score(hospital, params).counts
        failed = list(distribute(hospital, counts, params).candidates[:BEST_LAYOUTS])
    except NoPlanError:
        return
    yield from failed
    valuation, crowds = Valuation(hospital, params), list(dict.fromkeys(_peaks(demand, packed)))
    for _ in range(ROOMY_LAYOUTS):
        if not (layout := layout_with_capacity(valuation, counts, crowds, failed, params)):
            return
        failed.append(layout)
        yield layout


def _peaks(demand: BoxDemand, packed: Packed) -> Iterator[tuple[Doctor, ...]]:
    """Yield who holds a box at each day's busiest moments, and at each restricted specialty's."""
    rows, doctors, rules = demand.doctor_days, demand.hospital.doctors, demand.supply.rules
    holders: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, choice in enumerate(packed.choices):
        for block in blocks_of(hold(choice.moved, demand.setup)):
            holders[rows[index].day][block].append(index)
    crowds: list[tuple[Doctor, ...]] = []
    for by_block in holders.values():
        met = (together for some in by_block.values() for _, together in meetings(rows, some))
        today = dict.fromkeys(tuple(doctors[rows[d].doctor] for d in some) for some in met)
        crowds += today
        yield from islice(sorted(today, key=len, reverse=True), PEAKS_A_DAY)
    sizes = [(Counter(doctor.specialty for doctor in crowd), crowd) for crowd in crowds]
    for name in (n for n, avoided in rules.avoided_by.items() if avoided or n in rules.confined):
        yield from (crowd for _, crowd in sorted(sizes, key=lambda e: (e[0][name], len(e[1])))[-1:])
