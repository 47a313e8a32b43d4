"""The MIP that counts the boxes held at each moment. Every plan keeps it, so it gives bounds."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product
from typing import Any

from minga.domain import blocks_of, hold, mask_of, runs, span
from minga.questions.capacity.crowds import BoxDemand, Crowd
from minga.questions.capacity.supply import Counts, Reach
from minga.rules import DayKey
from minga.solvers import SolverLimits, new_model, solve_docplex

MOST_FLEXIBLE_BLOCKS = 250
"""With more blocks open to procedures, the model takes procedures and steps in fractions."""
MOST_BREAK_LENGTHS = 4
NODES = 200


@dataclass(frozen=True, eq=False)
class Moment:
    """A crowd in one block, with the pools that are open then."""

    crowd: Crowd
    block: int
    pools: Reach
    holders: tuple[tuple[int, tuple[int, ...]], ...]
    """The doctor-days that may hold a box then, each with the steps that would put it there."""
    is_certain: bool
    """Whether they hold it wherever their procedures fall."""


def is_integer(demand: BoxDemand) -> bool:
    """Tell whether the counting model places whole procedures and moves whole days."""
    return flexible_blocks(demand) <= MOST_FLEXIBLE_BLOCKS


def flexible_blocks(demand: BoxDemand) -> int:
    """Count the blocks that are open to procedures."""
    return sum(row.flexible.bit_count() for row in demand.doctor_days)


class CountingModel:
    """Chooses how many boxes of each kind stay open, so that no crowd ever outnumbers its boxes.

    Procedures go where they free most boxes, and if it is `moving`, whole days move. It ignores
    corridors, and lets a doctor change box during the day.

    It leaves out the moments that cannot matter with `floor` boxes or more. Given each doctor-day's
    `consultations`, it places no procedures. If it is `building`, further boxes suit everyone.
    A large model places fractions of procedures, unless it is asked for `in_integers`.
    """

    def __init__(
        self,
        demand: BoxDemand,
        floor: int = 0,
        moving: bool = False,
        consultations: Sequence[int] | None = None,
        building: bool = False,
        counts_crowds: bool = True,
        in_integers: bool = False,
    ) -> None:
        self.demand, self._supply, self._moving = demand, demand.supply, moving
        rows = demand.doctor_days
        self._flexible = [0 if consultations else row.flexible for row in rows]
        self._is_integer = in_integers or bool(consultations) or is_integer(demand)
        self._held = [
            hold(blocks, demand.setup) & ~shared
            for blocks, shared in zip(
                consultations or [row.blocks for row in rows], demand.shared, strict=True
            )
        ]
        self.model = new_model(demand.params.solver.name)
        self.open = [self.model.integer_var(ub=count) for count in self._supply.today]
        self.built = self.model.integer_var(ub=len(rows) + 9999 if building else 0)
        self._zero = self.model.continuous_var(ub=0)
        """Solvers refuse a constraint with no variable, so sums that may be empty have this one."""
        self.boxes = self.model.sum(self.open) + self.built
        self.owned: dict[tuple[int, str], Any] = {}
        """By kind and specialty: the boxes of which it is the first owner."""
        self.moves: dict[DayKey, dict[int, Any]] = {}
        """By doctor and weekday: whether it moves by each step."""
        self._freed: dict[int, dict[int, dict[int, Any]]] = defaultdict(lambda: defaultdict(dict))
        self._values: list[float] = []
        self.owners()
        moments = self._moments(floor) if counts_crowds else ()
        self.room = {moment: self._room(moment) for moment in moments}
        """By moment: the boxes that its crowd leaves free."""
        self.require(room >= 0 for room in self.room.values())
        self.procedures()

    def owners(self) -> None:
        """Give each open box a first owner, within `quota`, and keep the indispensable boxes."""
        supply, total = self._supply, self.model.sum
        by_specialty = defaultdict(list)
        for kind, boxes in enumerate(supply.kinds):
            names = supply.rules.possible_first_owners(boxes[0])
            for name in names:
                self.owned[kind, name] = self.model.continuous_var()
                by_specialty[name].append(self.owned[kind, name])
            self.require([total(self.owned[kind, name] for name in names) == self.open[kind]])
        for specialty in self.demand.hospital.specialties:
            owned = total([self._zero, *by_specialty[specialty.name]])
            if fewest := supply.fewest[specialty.name]:
                self.require([owned + self.built >= fewest])
            if (most := supply.rules.count_range(specialty.name)[1]) is not None:
                self.require([owned <= most])
        self.require([self.boxes >= sum(supply.fewest.values())])
        self.require(total(self.open[k] for k in kinds) >= 1 for kinds in supply.indispensable)

    def _moments(self, floor: int) -> Iterator[Moment]:
        """Yield the moments at which a crowd might outnumber its boxes, without repeats.

        A model in fractions keeps just those where it does so today, which is far quicker.
        """
        supply, seen = self._supply, set()
        for crowd, (held, is_certain) in product(self.demand.crowds, self._holds()):
            holders: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
            for d in crowd.members:
                for step in self._steps(d):
                    for block in blocks_of(held[d]):
                        holders[block + step][d].append(step)
            for block, some in sorted(holders.items()):
                pools = crowd.open_pools(supply, block)
                others = {p.kind for n, p in enumerate(supply.pools) if n not in pools}
                least = floor - sum(supply.today[kind] for kind in others)
                count = sum(self._is_integer or 0 in steps for steps in some.values())
                listed = tuple((d, tuple(steps)) for d, steps in some.items())
                if count > max(least, 0) and (key := (block, pools, listed)) not in seen:
                    seen.add(key)
                    yield Moment(crowd, block, pools, listed, is_certain)

    def _holds(self) -> Iterator[tuple[list[int], bool]]:
        """Yield each doctor-day's hold. Then, for a few lengths, yield its certain part, rounded.

        A break frees the box only for a shift that is no longer. So holds that could share a box
        still can once the shifts up to some length are dropped, and such breaks are filled.
        """
        yield self._held, False
        if not self._is_integer:
            return
        demand = self.demand
        certain = [
            held & hold(row.blocks & ~flexible, demand.setup)
            for held, row, flexible in zip(
                self._held, demand.doctor_days, self._flexible, strict=True
            )
        ]
        breaks = {
            end - start for held in certain for start, end in runs(blocks_of(span(held) & ~held))
        }
        for length in sorted(breaks)[:MOST_BREAK_LENGTHS]:
            yield [_rounded(held, length) for held in certain], True

    def _steps(self, doctor_day: int) -> list[int]:
        demand = self.demand
        return demand.steps[demand.key(demand.doctor_days[doctor_day])] if self._moving else [0]

    def _moves(self, doctor_day: int) -> dict[int, Any]:
        key = self.demand.key(self.demand.doctor_days[doctor_day])
        if key not in self.moves:
            self.moves[key] = {step: self._choice() for step in self._steps(doctor_day)}
            self.require([self.model.sum(self.moves[key].values()) == 1])
        return self.moves[key]

    def _choice(self) -> Any:
        return self.model.binary_var() if self._is_integer else self.model.continuous_var(ub=1)

    def capacity(self, pools: Reach) -> Any:
        """Express how many boxes some pools have."""
        supply, terms = self._supply, [self._zero]
        for pool in (supply.pools[number] for number in sorted(pools)):
            if pool.host:
                terms.append(self.owned[pool.kind, pool.host])
            else:
                hosts = supply.hosts(supply.kinds[pool.kind][0])
                terms += [self.open[pool.kind], *(-self.owned[pool.kind, n] for n in hosts)]
        return self.model.sum(terms)

    def _room(self, moment: Moment) -> Any:
        """Express the boxes that a moment's crowd leaves free."""
        demand, certain, held, freed = self.demand, 0, [], []
        for d, steps in moment.holders:
            if len(steps) == len(self._steps(d)):
                certain += 1
            else:
                held += [self._moves(d)[step] for step in steps]
            freeable = 0 if moment.is_certain else self._freeable(d)
            for step in (s for s in steps if freeable >> moment.block - s & 1):
                by_step = self._freed[d][moment.block - step]
                if step not in by_step:
                    by_step[step] = self.model.continuous_var(ub=1)
                freed.append(by_step[step])
        pinned = demand.supply.rules.pinned
        if any(demand.key(demand.doctor_days[d]) not in pinned for d, _ in moment.holders):
            freed.append(self.built)
        total = self.model.sum_vars
        return self.capacity(moment.pools) + total(freed) - total(held) - certain

    def _runs(self, doctor_day: int) -> dict[int, int]:
        row = self.demand.doctor_days[doctor_day]
        flexible = self._flexible[doctor_day]
        return _list_runs(row.blocks, flexible, row.most_procedures, self.demand.setup)[0]

    def _freeable(self, doctor_day: int) -> int:
        row = self.demand.doctor_days[doctor_day]
        flexible = self._flexible[doctor_day]
        return _list_runs(row.blocks, flexible, row.most_procedures, self.demand.setup)[1]

    def procedures(self) -> None:
        """Free a block only within a run of procedures, and keep these within each period's."""
        rows, total = self.demand.doctor_days, self.model.sum_vars
        spent: dict[tuple[int, int], list[Any]] = defaultdict(list)
        for d, by_block in self._freed.items():
            useful = _undominated(self._runs(d), mask_of(by_block))
            chosen = {freed: self._choice() for freed in useful}
            period = rows[d].period, rows[d].period_procedures
            spent[period] += [length * chosen[freed] for freed, length in useful.items()]
            for block, by_step in by_block.items():
                covering = total(run for freed, run in chosen.items() if freed >> block & 1)
                self.require([total(by_step.values()) <= covering])
                if len(self._steps(d)) > 1:
                    self.require(free <= self._moves(d)[step] for step, free in by_step.items())
        self.require(self.model.sum(terms) <= most for (_, most), terms in spent.items())

    def require(self, constraints: Iterable[Any]) -> None:
        """Add constraints."""
        self.model.add_constraints_(list(constraints))

    @property
    def days_moved(self) -> Any:
        """The expression of how many doctors' weekdays move."""
        return self.model.sum(1 - steps[0] for steps in self.moves.values())

    @property
    def blocks_moved(self) -> Any:
        """The expression of how far they move in all."""
        moves = self.moves.values()
        return self.model.sum(abs(s) * chosen for steps in moves for s, chosen in steps.items())

    def unevenness(self) -> Any:
        """Express the sum of the squares of each doctor's days moved, and of each specialty's."""
        specialty = {doctor.name: doctor.specialty for doctor in self.demand.hospital.doctors}
        moved: dict[tuple[bool, str], list[Any]] = defaultdict(list)
        for (name, _), steps in self.moves.items():
            for who in ((True, name), (False, specialty[name])):
                moved[who].append(1 - steps[0])
        total, squares = self.model.sum, []
        for days in moved.values():
            parts = self.model.continuous_var_list(len(days), ub=1)
            self.require([total(parts) == total(days)])
            squares += [(2 * earlier + 1) * part for earlier, part in enumerate(parts)]
        return total(squares)

    def minimise(self, objective: Any, whole: bool = True) -> float:
        """Minimise, and keep later solutions as good. Return a bound: infinite if there are none.

        A `whole` objective is a whole number in every plan, so its bound is rounded up.
        """
        self.model.maximize(-(objective + self._zero))
        solver = self.demand.params.solver.name
        limits = SolverLimits(NODES, absolute_gap=0.99 if whole and self._is_integer else 1e-6)
        known = zip(self.model.iter_variables(), self._values, strict=False)
        start = {variable: round(value) for variable, value in known if variable.is_discrete()}
        result, values = solve_docplex(
            self.model, "highs" if solver == "highs" else "auto", limits, start
        )
        self._values = values or self._values
        if result.value is not None:
            self.require([objective + self._zero <= 1e-6 - result.value])
        if result.infeasible:
            return math.inf
        return math.ceil(max(-result.bound, 0) - 1e-4) if whole else -result.bound

    @property
    def is_solved(self) -> bool:
        """Whether there is a solution to read."""
        return bool(self._values)

    def value_of(self, expression: Any) -> float:
        """Evaluate a variable or a sum of them in the solution."""
        terms = expression.iter_terms()
        return float(sum(self._values[variable.index] * factor for variable, factor in terms))

    @property
    def counts(self) -> Counts:
        """The solution's open boxes."""
        return tuple(round(self.value_of(variable)) for variable in self.open)

    @property
    def steps(self) -> dict[DayKey, int]:
        """The solution's step for each doctor's weekday that moves."""
        chosen = {
            key: max(choices, key=lambda s: self.value_of(choices[s]))
            for key, choices in self.moves.items()
        }
        return {key: step for key, step in chosen.items() if step}


def _rounded(held: int, length: int) -> int:
    """Drop a hold's pieces of at most some length, and then fill its gaps of at most that."""
    pieces = [(start, end) for start, end in runs(blocks_of(held)) if end - start > length]
    gaps = [(end, start) for (_, end), (start, _) in pairwise(pieces) if start - end <= length]
    return sum((1 << end) - (1 << start) for start, end in pieces + gaps)


@cache
def _list_runs(blocks: int, flexible: int, most: int, setup: int) -> tuple[dict[int, int], int]:
    """Give the blocks that each run of procedures would free, with its length, and their union."""
    in_order, found, union = blocks_of(blocks), dict[int, int](), 0
    for length in range(1, most + 1):
        for first in range(len(in_order) - length + 1):
            if not (run := mask_of(in_order[first : first + length])) & ~flexible:
                freed = hold(blocks, setup) & ~hold(blocks & ~run, setup)
                found.setdefault(freed, length)
                union |= freed
    return found, union


def _undominated(lengths: dict[int, int], wanted: int) -> dict[int, int]:
    """Cut runs down to the wanted blocks, and drop any that frees less than one no longer."""
    cut: dict[int, int] = {}
    for freed, length in lengths.items():
        if freed & wanted:
            cut.setdefault(freed & wanted, length)
    return {
        freed: length
        for freed, length in cut.items()
        if not any(more != freed and not freed & ~more and n <= length for more, n in cut.items())
    }
