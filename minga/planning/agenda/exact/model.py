"""The MIP that gives each doctor-day of a part a pool of boxes, in docplex.

A pool holds no more doctors at once than it has boxes. That is exact for a pool of one box, and for
unbroken weekly holds. Otherwise it is a relaxation: its bound holds, but its solution may not split
into boxes. To release a block is to make it a procedure.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from minga.domain import blocks_of, busiest_groups, hold, peak_blocks
from minga.params import SolverName
from minga.planning.agenda.exact.part import Aim, Group, Part, Pool
from minga.schedule import IndexedSeat
from minga.solvers import SolveResult, SolverLimits, Variable, new_model, solve_docplex

Terms = list[tuple[Variable, float]]
Holder = tuple[Group, tuple[tuple[int, int], ...]]
"""A group that may hold a box, with the doctor-days and blocks to release if it is to give way."""
PROCEDURE_COST = 1 / 64
"""In moves: the cost of a procedure block that a period can spare."""


class Choice(NamedTuple):
    """A group's pool, if it has one, and the consultations of each of its doctor-days."""

    pool: Pool | None
    consultations: dict[int, int]


class PoolModel:
    """Chooses a pool for each group of a part, and the times of its procedures."""

    def __init__(self, part: Part, pools: Sequence[Pool], aim: Aim, solver: SolverName) -> None:
        self._part, self._rows, self._pools, self._aim = part, part.rows, pools, aim
        self._solver, self._model = solver, new_model(solver)
        pairs = [(group, number) for number, pool in enumerate(pools) for group in pool.groups]
        self._takes = dict(zip(pairs, self._model.binary_var_list(len(pairs)), strict=True))
        self._releases: dict[tuple[int, int], dict[int, Variable]] = defaultdict(dict)
        """By doctor-day and the number of a pool, and then by block."""
        self._no_box: dict[Group, Variable] = {}
        self._held: dict[tuple[int, ...], Variable] = {}
        self._constraints: list[Any] = []
        self._objective: Terms = []
        self._has_room = True
        self.one_box_a_day()
        self.procedures()
        self.one_doctor_and_setup()
        self._model.add_constraints_(self._constraints)
        self._model.maximize(self._sum(self._objective))

    def one_box_a_day(self) -> None:
        """Give each group one pool, unless it may do without a box."""
        choices: dict[Group, Terms] = {group: [] for group in self._part.groups()}
        for (group, number), takes in self._takes.items():
            choices[group].append((takes, 1))
            self._objective.append((takes, self._worth(group, self._pools[number].boxes[0])))
        for group, terms in choices.items():
            if self._aim.partial or all(self._rows[d].allows(0) for d in group):
                self._no_box[group] = self._model.binary_var()
                terms.append((self._no_box[group], 1))
                self._objective.append((self._no_box[group], self._worth(group, None)))
            if terms:
                self._constraints.append(self._sum(terms) == 1)
            else:
                self._has_room = False

    def procedures(self) -> None:
        """Release no more blocks than each period has procedures, and just as many for value."""
        used: dict[int, Terms] = defaultdict(list)
        for (group, number), takes in self._takes.items():
            for index in (d for d in group if self._rows[d].flexible):
                row, blocks = self._rows[index], blocks_of(self._rows[index].flexible)
                releases = self._model.binary_var_list(len(blocks))
                self._releases[index, number] = dict(zip(blocks, releases, strict=True))
                self._constraints += [released <= takes for released in releases]
                terms: Terms = [(released, 1) for released in releases]
                if row.most_procedures < len(blocks):
                    self._constraints.append(
                        self._sum([*terms, (takes, -row.most_procedures)]) <= 0
                    )
                used[row.period] += terms
                cost = PROCEDURE_COST * (row.period in self._aim.spare_procedures)
                if self._aim.value:
                    cost = self._part.problem.rate(index, self._pools[number].boxes[0])
                self._objective += [(released, -cost) for released in releases]
        for group, no_box in self._no_box.items():
            for row in (self._rows[d] for d in group if self._rows[d].flexible):
                used[row.period].append((no_box, row.length))
        for period, terms in used.items():
            total, most = self._sum(terms), self._part.problem.procedures(period)
            self._constraints.append(total == most if self._aim.value else total <= most)
            if (spare := self._aim.spare_procedures.get(period, most)) < most:
                borrowed = self._model.continuous_var()
                self._constraints.append(self._sum([*terms, (borrowed, -1)]) <= spare)
                self._objective.append((borrowed, -1))

    def one_doctor_and_setup(self) -> None:
        """Keep the holds on a pool from outnumbering its boxes, at the peaks."""
        for number, pool in enumerate(self._pools):
            for crowd in dict.fromkeys(self._crowds(pool)):
                terms = [t for holder in crowd for t in self._holds(number, *holder)]
                self._constraints.append(self._sum(terms) <= len(pool.boxes))

    def _crowds(self, pool: Pool) -> Iterator[tuple[Holder, ...]]:
        """Yield the largest sets of groups that may hold a box at once and outnumber the pool."""
        setup = self._part.problem.setup
        for dates in busiest_groups([self._rows[d].dates for g in pool.groups for d in g]):
            holders: dict[int, list[Holder]] = defaultdict(list)
            begins = ends = 0
            for group in pool.groups:
                rows = {d: self._rows[d] for d in group if self._rows[d].dates & dates}
                sure = hold(sum(row.blocks & ~row.flexible for row in rows.values()), setup)
                unsure = hold(sum(row.flexible for row in rows.values()), setup) & ~sure
                begins |= sure & ~(sure << 1) | unsure
                ends |= sure & ~(sure >> 1) | unsure
                for block in blocks_of(sure):
                    holders[block].append((group, ()))
                for block in blocks_of(unsure):
                    window = range(max(block - setup, 0), block + 1)
                    causes = ((d, b) for d in rows for b in window if rows[d].flexible >> b & 1)
                    holders[block].append((group, tuple(causes)))
            for block in peak_blocks(begins, ends):
                if len(holders[block]) > len(pool.boxes):
                    yield tuple(holders[block])

    def _holds(self, number: int, group: Group, causes: Sequence[tuple[int, int]]) -> Terms:
        """Return terms that add up to one if a group is in a pool and keeps one of some blocks."""
        takes = self._takes[group, number]
        releases = [self._releases[index, number][block] for index, block in causes]
        if len(releases) <= 1:
            return [(takes, 1), *((released, -1) for released in releases)]
        if (key := tuple(released.index for released in releases)) not in self._held:
            self._held[key] = held = self._model.continuous_var(ub=1)
            self._constraints += [held + released >= takes for released in releases]
        return [(self._held[key], 1)]

    def _worth(self, group: Group, box: int | None) -> float:
        """Value a group's seat by the aim, before any block is released."""
        aim, rows = self._aim, self._rows
        if aim.value:
            rate = self._part.problem.rate
            return 0 if box is None else sum(rate(d, box) * rows[d].length for d in group)
        if aim.partial and box is None:
            return -sum(rows[d].length * rows[d].share for d in group)
        moves = sum(box not in aim.old_boxes.get(d, (box,)) for d in group)
        return -moves / (1 + len(aim.old_boxes) * self._part.problem.width * aim.partial)

    def _sum(self, terms: Terms) -> Any:
        factors: dict[int, float] = defaultdict(float)
        variables = {}
        for variable, factor in terms:
            if factor:
                factors[variable.index] += factor
                variables[variable.index] = variable
        return self._model.scal_prod_vars_all_different([*variables.values()], [*factors.values()])

    def solve(
        self, limits: SolverLimits, start: Mapping[int, IndexedSeat]
    ) -> tuple[SolveResult, dict[Group, Choice]]:
        """Solve once, from these seats if there are any, and return each group's choice."""
        with self._model:
            if not self._has_room:
                return SolveResult("", None, -math.inf), {}
            result, values = solve_docplex(self._model, self._solver, limits, self._start(start))
            return result, self._choices(values) if values else {}

    def _start(self, seats: Mapping[int, IndexedSeat]) -> dict[Variable, float]:
        if not seats:
            return {}
        start: dict[Variable, float] = {}
        for group, no_box in self._no_box.items():
            start[no_box] = all(seats[d][0] is None for d in group)
        for (group, number), takes in self._takes.items():
            start[takes] = here = any(seats[d][0] in self._pools[number].boxes for d in group)
            for index in group:
                for block, released in self._releases[index, number].items():
                    start[released] = here and not seats[index][1] >> block & 1
        return {variable: float(value) for variable, value in start.items()}

    def _choices(self, values: Sequence[float]) -> dict[Group, Choice]:
        choices = {
            group: Choice(None, {d: self._rows[d].blocks * self._aim.partial for d in group})
            for group in self._no_box
        }
        for (group, number), takes in self._takes.items():
            if values[takes.index] > 0.5:
                times = {d: self._rows[d].blocks for d in group}
                for index in group:
                    for block, released in self._releases[index, number].items():
                        times[index] &= ~((values[released.index] > 0.5) << block)
                choices[group] = Choice(self._pools[number], times)
        return choices
