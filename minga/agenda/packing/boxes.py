"""Packs a week into pools of boxes, and then gives each doctor-day a box of its pool."""

from collections.abc import Sequence
from itertools import groupby

from minga.agenda.packing.search import Choice, Packing
from minga.agenda.packing.tables import Pools
from minga.agenda.problem import FORBIDDEN, AgendaProblem
from minga.agenda.procedures import place_procedures
from minga.agenda.seating import Seating
from minga.domain import hold, span
from minga.params import SolverParams
from minga.solvers import BUDGETS


def pack(seating: Seating, solver: SolverParams) -> bool:
    """Try to seat everyone afresh, and tell whether that succeeded. If not, nothing changes."""
    problem, work = seating.problem, BUDGETS[solver.effort].packing_work
    pools = pools_of(problem)
    in_pools = Packing(problem, pools, solver.seed)
    in_pools.fit(work)
    in_boxes = Packing(problem, each_box(problem), solver.seed)
    in_boxes.start_from(deal_boxes(problem, pools, in_pools.choices))
    if not in_boxes.fit(work):
        return False
    packed = Seating(problem)
    for index, (box, consultations, _) in enumerate(in_boxes.choices):
        packed.place(index, box if consultations else None, consultations)
    # A setup that two rows of one doctor might hold counts for one only, and so may be missed.
    if any(box is not None and packed.in_the_way(d, box) for d, box in enumerate(packed.box)):
        return False
    _place_other_procedures(packed)
    seating.place_all({index: packed.seat(index) for index in range(len(packed.box))})
    return True


def pools_of(problem: AgendaProblem) -> Pools:
    """Join the classes that the same doctor-days may use, whatever they are worth to them."""
    pools: dict[bytes, list[int]] = {}
    for boxes, rates in zip(problem.classes, problem.rates.T, strict=True):
        pools.setdefault((rates > FORBIDDEN).tobytes(), []).extend(boxes)
    return list(pools.values())


def each_box(problem: AgendaProblem) -> Pools:
    """Make a pool of each box."""
    return [(box,) for box in range(len(problem.hospital.boxes))]


def deal_boxes(problem: AgendaProblem, pools: Pools, choices: Sequence[Choice]) -> list[Choice]:
    """Give each doctor-day a box of its pool: in the order of arrival, the best that is free.

    Where rows are weekly and no pool is outnumbered, one always is.
    """
    rows, dealt = problem.doctor_days, list(choices)
    held = [hold(span(choice.moved), problem.setup) for choice in choices]
    taken: dict[tuple[int, int], list[tuple[int, int]]] = {}
    rates = problem.rates[:, [problem.class_of[box] for box in range(len(problem.class_of))]]
    done: set[int] = set()

    def is_free(group: list[int], box: int) -> bool:
        others = taken.get((rows[group[0]].day, box), ())
        return not any(held[d] & own and rows[d].dates & on for own, on in others for d in group)

    def arrival(index: int) -> tuple[int, int]:
        return rows[index].day, held[index] & -held[index]

    for _, arriving in groupby(sorted(range(len(rows)), key=arrival), arrival):
        waiting = list(arriving)
        # Those who can have one of their best boxes take it, before any visitor does.
        for choosy in (True, False):
            for index in (d for d in waiting if d not in done):
                group, own = problem.with_tied([index]), rates[index].tolist()
                pool = pools[choices[index].pool] if choices[index].pool < len(pools) else ()
                wanted = sorted(pool, key=own.__getitem__, reverse=True)
                if choosy:
                    wanted = [box for box in wanted if own[box] == own[wanted[0]]]
                box = next((box for box in wanted if is_free(group, box)), None)
                if box is None and choosy:
                    continue
                box = next(iter(wanted), len(own)) if box is None else box
                for member in group:
                    done.add(member)
                    dealt[member] = choices[member]._replace(pool=box)
                    taken.setdefault((rows[member].day, box), []).append(
                        (held[member], rows[member].dates)
                    )
    return dealt


def _place_other_procedures(seating: Seating) -> None:
    """Put the procedures that free no box where a consultation is worth least."""
    problem, rows = seating.problem, seating.problem.doctor_days
    for period, members in enumerate(problem.periods):
        spare = problem.procedures(period)
        spare -= sum(rows[d].length - seating.consultations[d].bit_count() for d in members)
        rates = {d: problem.rate(d, box) for d in members if (box := seating.box[d]) is not None}
        for d in sorted(rates, key=rates.__getitem__):
            box, kept = seating.seat(d)
            count = min(spare, (kept & rows[d].flexible).bit_count())
            spare -= count
            seating.place(d, box, place_procedures(kept, rows[d].flexible, count))
