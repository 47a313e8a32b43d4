"""The model of seating [5.12–5.20], in docplex: for the whole week, or for any part of it.

`equipment`, `only_for`, `exclusive`, `stays_in_corridor`, `apart`, `pin` and `closure` need no
constraints here, because no candidate is ever offered in a box that they forbid.

A pool holds no more doctors at once than it has boxes. That is exact for a pool of one box, and for
unbroken weekly holds. Otherwise it is a relaxation: its bound holds, but its solution may not split
into boxes. To release a block is to make it a procedure, which frees the box for that block.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from minga.domain import blocks_of, busiest_groups, hold, peak_blocks, runs, span
from minga.params import SolverName
from minga.planning.agenda.mip.candidates import Candidate
from minga.schedule import Schedule
from minga.solvers import SolveResult, SolverLimits, Variable, new_model, solve_docplex

Terms = list[tuple[Variable, float]]


class Objective:
    """What a model seeks. This one seats everyone, and then seeks the agenda's value."""

    accepts_ties = True
    """Whether an answer that scores no better is taken. It may open the way to a better one."""
    keeps_procedures = True
    """If not, the tasks may have any number of procedures, up to all of their period's."""

    def goals(self, model: "SeatingModel") -> list[Terms]:
        """List the sums to maximise, each in turn. All but the last are whole numbers."""
        return [model.value]

    def score(self, schedule: Schedule, tasks: Sequence[int]) -> tuple[float, ...]:
        """Judge the tasks' present options by the same goals, the weightiest first."""
        return -schedule.blocks_stranded(tasks), round(schedule.value(tasks), 6)


class SeatingModel:
    """A MIP that chooses one candidate for each task that has any. The other tasks stay put."""

    def __init__(
        self,
        schedule: Schedule,
        candidates: Iterable[Candidate],
        objective: Objective,
        solver: SolverName,
    ) -> None:
        self.schedule, self._problem, self._solver = schedule, schedule.problem, solver
        self._rows = self._problem.doctor_days
        self.candidates = sorted(set(candidates))
        self.of_task: dict[int, list[int]] = {}
        """The positions of each task's candidates."""
        for index, candidate in enumerate(self.candidates):
            self.of_task.setdefault(candidate.task, []).append(index)

        self.mip = new_model(solver)
        self.selected = self.mip.binary_var_list(len(self.candidates))
        count = sum(candidate.optional.bit_count() for candidate in self.candidates)
        releases = iter(self.mip.binary_var_list(count))
        self._releases = [
            {block: next(releases) for block in blocks_of(candidate.optional)}
            for candidate in self.candidates
        ]
        self._held: dict[tuple[int, ...], Variable] = {}
        self._rates = self._list_rates()
        self._sure_holds = [
            hold(c.consultations & ~c.optional, self._problem.setup) for c in self.candidates
        ]
        self._constraints: list[Any] = []

        self.value: Terms = []
        """The tasks' value. A block without a box costs more than any agenda gains."""
        self.procedures_used: dict[int, Terms] = defaultdict(list)
        """By period: the procedures that the chosen candidates imply or release."""
        self.one_box_a_day()
        self.one_box_for_tied_rows()
        self.availability()
        if objective.keeps_procedures:
            self.procedures()
        else:
            self.at_most_all_procedures()
        self.one_doctor_and_setup()
        self._goals = objective.goals(self)

    @property
    def size(self) -> int:
        """The number of variables or of constraints, whichever is larger."""
        constraints = len(self._constraints) + len(self._goals) - 1
        return max(int(self.mip.number_of_variables), constraints)

    # The rules.

    def one_box_a_day(self) -> None:
        """Give each doctor one box for the whole day, by choosing one candidate [5.18, 5.19]."""
        for indices in self.of_task.values():
            if len(indices) == 1:
                self.selected[indices[0]].lb = 1
            else:
                self._constraints.append(self._sum([(self.selected[i], 1) for i in indices]) == 1)

    def one_box_for_tied_rows(self) -> None:
        """Give tasks that are tied the same box: that of any which stays put."""
        tied = (task for task in self.of_task if self._rows[task].tied)
        for group in sorted({tuple(sorted(self._problem.with_tied([task]))) for task in tied}):
            staying = {self.schedule[t].resources for t in group if t not in self.of_task} - {()}
            in_box: dict[tuple[int, ...], dict[int, Terms]] = defaultdict(lambda: defaultdict(list))
            for index in (i for task in group for i in self.of_task.get(task, ())):
                task, boxes, *_ = self.candidates[index]
                if boxes and staying - {boxes}:
                    self.selected[index].ub = 0
                elif boxes:
                    in_box[boxes][task].append((self.selected[index], 1))
            if len(in_box) > 1:
                self.at_most(
                    1, [t for rows in in_box.values() for t in self._any([*rows.values()])]
                )

    def availability(self) -> None:
        """Count each block of a chosen candidate as a consultation, unless released [5.12]."""
        for index, candidate in enumerate(self.candidates):
            selected, rate, row = (
                self.selected[index],
                self._rates[index],
                self._rows[candidate.task],
            )
            releases: Terms = [(released, 1) for released in self._releases[index].values()]
            self.value.append((selected, rate * candidate.consultations.bit_count()))
            for released, _ in releases:
                self._constraints.append(released <= selected)
                self.value.append((released, -rate))
            if len(releases) > candidate.max_new_procedures:
                self.at_most(0, [*releases, (selected, -candidate.max_new_procedures)])
            if row.flexible:
                self.procedures_used[row.period] += releases
                if implied := (row.blocks & ~candidate.consultations).bit_count():
                    self.procedures_used[row.period].append((selected, implied))

    def procedures(self) -> None:
        """Keep each period's number of procedure blocks [5.14].

        Besides those that are implied or released, there may be spare ones, which free no box.
        """
        required = {period: self.procedures_left(period) for period in self.procedures_used}
        room: dict[tuple[int, float], Terms] = defaultdict(list)
        for index, candidate in enumerate(self.candidates):
            row = self._rows[candidate.task]
            left = required.get(row.period, 0) - (row.blocks & ~candidate.consultations).bit_count()
            if (spare := min(candidate.spare(row.flexible), left)) > 0:
                room[row.period, self._rates[index]].append((self.selected[index], -spare))
        counted = {period: list(terms) for period, terms in self.procedures_used.items()}
        spares = self.mip.continuous_var_list(len(room))
        for ((period, rate), limits), spare in zip(room.items(), spares, strict=True):
            self.at_most(0, [(spare, 1), *limits])
            counted[period].append((spare, 1))
            self.value.append((spare, -rate))
        for period, terms in counted.items():
            if terms:
                self._constraints.append(self._sum(terms) == required[period])

    def at_most_all_procedures(self) -> None:
        """Let the tasks take procedures from their periods' other days, but no more than exist."""
        for period, terms in self.procedures_used.items():
            if sum(factor for _, factor in terms) > self._problem.procedures(period):
                self.at_most(self._problem.procedures(period), terms)

    def one_doctor_and_setup(self) -> None:
        """Keep the holds on a box or a pool from outnumbering its boxes [5.13, 5.17].

        Only the peaks need a constraint, and only on the busiest dates.
        """
        by_place: dict[tuple[int, tuple[int, ...]], list[int]] = defaultdict(list)
        for index, (task, boxes, *_) in enumerate(self.candidates):
            if boxes:
                by_place[self._rows[task].day, boxes].append(index)
        for (_, boxes), indices in by_place.items():
            together = [indices]
            if self._problem.is_dated:
                dates = {i: self._rows[self.candidates[i].task].dates for i in indices}
                groups = busiest_groups(dates.values())
                together = [[i for i in indices if dates[i] & group] for group in groups]
            for block, holders in dict.fromkeys(p for some in together for p in self._peaks(some)):
                self._limit_holds(block, holders, len(boxes))
            if len(boxes) > 1:
                for holders in dict.fromkeys(
                    c for some in together for c in self._across_breaks(some)
                ):
                    self._limit_holds(None, holders, len(boxes))

    # For the objectives.

    def at_most(self, limit: float, terms: Terms) -> None:
        """Add a constraint, in whose terms no variable comes twice."""
        self._constraints.append(self._sum(terms) <= limit)

    def by_candidate(self, worth: Callable[[Candidate], float]) -> Terms:
        """Return the terms that add up what the chosen candidates are worth."""
        return list(zip(self.selected, map(worth, self.candidates), strict=True))

    def procedures_left(self, period: int) -> int:
        """Count the procedures of a period that the tasks which stay put do not have."""
        return self.schedule.procedures_left(period, ignoring=self.of_task)

    # Solving.

    def solve(self, limits: SolverLimits) -> tuple[SolveResult, list[Candidate]]:
        """Solve once, from the present options, and return the first goal's result and the choice.

        The chosen candidates' released blocks are already taken out of their consultations.
        """
        self.mip.add_constraints_(self._constraints)
        first, values, start = SolveResult("", None, math.inf), list[float](), self._start()
        for turn, terms in enumerate(self._goals):
            goal = self._sum(_merged(terms))
            self.mip.maximize(goal)
            result, found = solve_docplex(self.mip, self._solver, limits, start)
            if turn == 0:
                first = result
            if result.value is None:
                break
            values = found
            if turn + 1 < len(self._goals):
                start = {v: round(values[v.index]) for v in self.mip.iter_binary_vars()}
                if goal.number_of_terms():
                    self.mip.add_constraint(goal >= result.value - 0.5)
        return first, self._chosen(values) if values else []

    def _chosen(self, values: Sequence[float]) -> list[Candidate]:
        chosen = []
        for index, (task, boxes, times, _, most) in enumerate(self.candidates):
            if values[self.selected[index].index] > 0.5:
                releases = self._releases[index].items()
                gone = sum(1 << block for block, var in releases if values[var.index] > 0.5)
                chosen.append(Candidate(task, boxes, times & ~gone, 0, most - gone.bit_count()))
        return chosen

    def _start(self) -> dict[Variable, float]:
        """Choose for each task the narrowest candidate that covers its option, if all have one."""
        start: dict[Variable, float] = dict.fromkeys(self.selected, 0)
        for task, indices in self.of_task.items():
            box, present = self.schedule.box(task), self.schedule.consultations(task)
            covering = [
                index
                for index in indices
                if not present & ~(candidate := self.candidates[index]).consultations
                and (candidate.consultations & ~present).bit_count() <= candidate.max_new_procedures
                and (not candidate.boxes if box is None else box in candidate.boxes)
            ]
            if not covering:
                return {}
            taken = min(covering, key=lambda i: self.candidates[i].consultations.bit_count())
            start[self.selected[taken]] = 1
            for index in indices:
                for block, released in self._releases[index].items():
                    start[released] = int(index == taken and not present >> block & 1)
        return start

    # The parts of the rules.

    def _list_rates(self) -> list[float]:
        least_share = min((self._rows[task].share for task in self.of_task), default=1)
        penalty = self._problem.above_any_value / least_share
        return [
            self._problem.rate(task, boxes[0]) if boxes else -penalty * self._rows[task].share
            for task, boxes, *_ in self.candidates
        ]

    def _peaks(self, indices: list[int]) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Yield each block in which these candidates' holds may peak, with its possible holders."""
        reach, begins, ends = {}, 0, 0
        for index in indices:
            sure, optional = self._sure_holds[index], self.candidates[index].optional
            reach[index] = sure | hold(optional, self._problem.setup)
            begins |= sure & ~(sure << 1) | optional
            ends |= sure & ~(sure >> 1) | reach[index] & ~sure
        for block in peak_blocks(begins, ends):
            yield block, tuple(index for index in indices if reach[index] >> block & 1)

    def _across_breaks(self, indices: list[int]) -> Iterator[tuple[int, ...]]:
        """Yield sets of candidates that each need a box of their own, without all meeting at once.

        Take a block in someone's break, and the blocks on either side of the break. Whoever holds
        two of these three meets all others who do. With this, nearly every pool splits into boxes.
        """
        holds = {index: self._sure_holds[index] for index in indices}
        gaps = {span(held) & ~held for held in holds.values()}
        found = []
        for first, end in sorted({run for gap in gaps for run in runs(blocks_of(gap))}):
            for block in range(first, end):
                three = 1 << first - 1 | 1 << block | 1 << end
                found.append(frozenset(i for i in indices if (holds[i] & three).bit_count() > 1))
        for some in found:
            if not any(some < other for other in found):
                yield tuple(sorted(some))

    def _limit_holds(self, block: int | None, holders: Sequence[int], boxes: int) -> None:
        """Let at most this many of the holders hold a block or, with none, be chosen at all.

        Those that are tied count once.
        """
        groups: dict[int, dict[int, list[int]]] = {}
        for index in holders:
            task = self.candidates[index].task
            group = groups.setdefault(min((task, *self._rows[task].tied)), {})
            group.setdefault(task, []).append(index)
        if len(groups) > boxes:
            terms: Terms = []
            for group in groups.values():
                holds = [
                    [t for i in some for t in self._holds(i, block)] for some in group.values()
                ]
                terms += self._any(holds)
            self.at_most(boxes, terms)

    def _any(self, alternatives: list[Terms]) -> Terms:
        """Return terms that add up to one if those of any alternative do."""
        if len(alternatives) == 1:
            return alternatives[0]
        some = self.mip.continuous_var(ub=1)
        for terms in alternatives:
            self.at_most(0, [*terms, (some, -1)])
        return [(some, 1)]

    def _holds(self, index: int, block: int | None) -> Terms:
        """Return the terms that add up to one if a candidate holds its box in a block."""
        selected = self.selected[index]
        if block is None or self._sure_holds[index] >> block & 1:
            return [(selected, 1)]
        window = range(block - self._problem.setup, block + 1)
        releases = [self._releases[index][b] for b in window if b in self._releases[index]]
        if len(releases) == 1:
            return [(selected, 1), (releases[0], -1)]
        if (key := tuple(released.index for released in releases)) not in self._held:
            self._held[key] = held = self.mip.continuous_var(ub=1)
            self._constraints += [held + released >= selected for released in releases]
        return [(self._held[key], 1)]

    def _sum(self, terms: Terms) -> Any:
        return self.mip.scal_prod_vars_all_different(
            [variable for variable, _ in terms], [factor for _, factor in terms]
        )


def _merged(terms: Terms) -> Terms:
    """Add up the terms of each variable, and leave out those that come to zero."""
    variables = {variable.index: variable for variable, _ in terms}
    factors: dict[int, float] = defaultdict(float)
    for variable, factor in terms:
        factors[variable.index] += factor
    return [(variables[index], factor) for index, factor in factors.items() if factor]
