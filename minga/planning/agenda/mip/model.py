"""The stage-two MIP [5.12–5.20], in docplex: for the whole week, or for any part of it.

`equipment`, `only_for`, `exclusive`, `stays_in_corridor`, `apart` and `pin` need no constraints
here, because no option is ever offered in a box that they forbid.

To release a block of an option is to make it a procedure, which frees the box for that block.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from minga.domain import blocks_of, busiest_groups, hold, peak_blocks
from minga.params import SolverName
from minga.planning.agenda.mip.options import Option
from minga.schedule import Schedule
from minga.solvers import SolveResult, SolverLimits, Variable, new_model, solve_docplex

Terms = list[tuple[Variable, float]]


class AgendaModel:
    """A MIP that chooses one option for each doctor-day that has any. The others stay put."""

    accepts_ties = True
    """Another agenda of equal value may open the way to a better one."""

    def __init__(self, schedule: Schedule, options: Sequence[Option], solver: SolverName) -> None:
        self._schedule, self._problem, self._solver = schedule, schedule.problem, solver
        self.options = sorted(options)
        self.model = new_model(solver)
        self.selected = self.model.binary_var_list(len(options))
        releases = iter(self.model.binary_var_list(sum(o.optional.bit_count() for o in options)))
        self._releases = [
            {block: next(releases) for block in blocks_of(option.optional)}
            for option in self.options
        ]
        self._of_doctor_day = {
            doctor_day: [index for index, _ in group]
            for doctor_day, group in groupby(
                enumerate(self.options), lambda entry: entry[1].doctor_day
            )
        }
        least_share = min(
            (self._problem.doctor_days[d].share for d in self._of_doctor_day), default=1
        )
        self._penalty = (1 + self._problem.top_rate * self._problem.blocks) / least_share
        self._held: dict[tuple[int, int], Variable] = {}
        self._rates = [self._rate(option) for option in self.options]
        self._sure = [option.hold(self._problem.setup) for option in self.options]
        self._constraints: list[Any] = []
        self._objective: Terms = []
        self.one_box_a_day()
        self.one_box_for_tied_rows()
        self.availability()
        self.procedures()
        self.one_doctor_and_setup()
        self.model.add_constraints_(self._constraints)
        self.model.maximize(self._sum(self._objective))

    @property
    def size(self) -> int:
        """The number of variables or of constraints, whichever is larger."""
        return int(max(self.model.number_of_variables, self.model.number_of_constraints))

    def one_box_a_day(self) -> None:
        """Give each doctor one box for the whole day, by choosing one option [5.18, 5.19]."""
        for indices in self._of_doctor_day.values():
            if len(indices) == 1:
                self.selected[indices[0]].lb = 1
            else:
                self._constraints.append(self._sum([(self.selected[i], 1) for i in indices]) == 1)

    def one_box_for_tied_rows(self) -> None:
        """Give doctor-days that are tied the same box: that of any which stays put."""
        doctor_days, boxes = self._problem.doctor_days, self._schedule.box
        tied = (d for d in self._of_doctor_day if doctor_days[d].tied)
        for group in sorted({tuple(sorted(self._problem.with_tied([d]))) for d in tied}):
            staying = {
                (boxes[d],) for d in group if d not in self._of_doctor_day and boxes[d] is not None
            }
            in_box: dict[tuple[int, ...], dict[int, Terms]] = defaultdict(lambda: defaultdict(list))
            for index in (i for d in group for i in self._of_doctor_day.get(d, ())):
                option = self.options[index]
                if option.boxes and staying - {option.boxes}:
                    self.selected[index].ub = 0
                elif option.boxes:
                    in_box[option.boxes][option.doctor_day].append((self.selected[index], 1))
            if len(in_box) > 1:
                used = [term for rows in in_box.values() for term in self._any([*rows.values()])]
                self._constraints.append(self._sum(used) <= 1)

    def availability(self) -> None:
        """Count each block of a chosen option as a consultation, unless it is released [5.12]."""
        for index, option in enumerate(self.options):
            selected, rate = self.selected[index], self._rates[index]
            self._objective.append((selected, rate * option.consultations.bit_count()))
            for released in self._releases[index].values():
                self._constraints.append(released <= selected)
                self._objective.append((released, -rate))
            if option.optional.bit_count() > option.max_new_procedures:
                releases = [(released, 1.0) for released in self._releases[index].values()]
                self._constraints.append(
                    self._sum([*releases, (selected, -option.max_new_procedures)]) <= 0
                )

    def procedures(self) -> None:
        """Keep each period's number of procedure blocks [5.14].

        They are those that the options imply, those released, and spare ones that free no box.
        """
        doctor_days = self._problem.doctor_days
        required: dict[int, int] = defaultdict(int)
        for doctor_day in self._of_doctor_day:
            present = doctor_days[doctor_day].blocks & ~self._schedule.consultations[doctor_day]
            required[doctor_days[doctor_day].period] += present.bit_count()
        terms: dict[int, Terms] = defaultdict(list)
        room: dict[tuple[int, float], Terms] = defaultdict(list)
        for index, option in enumerate(self.options):
            details, selected = doctor_days[option.doctor_day], self.selected[index]
            if implied := (details.blocks & ~option.consultations).bit_count():
                terms[details.period].append((selected, implied))
            terms[details.period] += [(released, 1) for released in self._releases[index].values()]
            if (
                spare := min(option.spare(details.flexible), required[details.period] - implied)
            ) > 0:
                room[details.period, self._rates[index]].append((selected, -spare))
        spares = self.model.continuous_var_list(len(room))
        for ((period, rate), limits), spare in zip(room.items(), spares, strict=True):
            self._constraints.append(self._sum([(spare, 1), *limits]) <= 0)
            terms[period].append((spare, 1))
            self._objective.append((spare, -rate))
        for period, counted in terms.items():
            if counted:
                self._constraints.append(self._sum(counted) == required[period])

    def one_doctor_and_setup(self) -> None:
        """Keep the holds on a box or a pool from outnumbering its boxes [5.13, 5.17].

        Only the peaks need a constraint, and only on a box's busiest dates.
        """
        doctor_days = self._problem.doctor_days
        by_place: dict[tuple[int, tuple[int, ...]], list[int]] = defaultdict(list)
        for index, option in enumerate(self.options):
            if option.boxes:
                by_place[doctor_days[option.doctor_day].day, option.boxes].append(index)
        for (_, boxes), indices in by_place.items():
            together = [indices]
            if len(boxes) == 1 and self._problem.is_dated:
                dates = {i: doctor_days[self.options[i].doctor_day].dates for i in indices}
                groups = busiest_groups(dates.values())
                together = [[i for i in indices if dates[i] & group] for group in groups]
            peaks = dict.fromkeys(peak for some in together for peak in self._peaks(some))
            for block, holders in peaks:
                self._limit_holds(block, holders, len(boxes))

    def _peaks(self, indices: list[int]) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Yield each block in which these options' holds may peak, with those that may hold it."""
        setup, reach = self._problem.setup, {}
        begins = ends = 0
        for index in indices:
            sure, optional = self._sure[index], self.options[index].optional
            reach[index] = sure | hold(optional, setup)
            begins |= sure & ~(sure << 1) | optional
            ends |= sure & ~(sure >> 1) | reach[index] & ~sure
        for block in peak_blocks(begins, ends):
            yield block, tuple(index for index in indices if reach[index] >> block & 1)

    def _limit_holds(self, block: int, holders: Sequence[int], boxes: int) -> None:
        """Let at most this many of the holders hold a block. Those that are tied hold it once."""
        doctor_days = self._problem.doctor_days
        groups: dict[int, dict[int, list[int]]] = {}
        for index in holders:
            own = self.options[index].doctor_day
            groups.setdefault(min((own, *doctor_days[own].tied)), {}).setdefault(own, []).append(
                index
            )
        if len(groups) > boxes:
            terms: Terms = []
            for rows in groups.values():
                terms += self._any(
                    [[t for i in row for t in self._holds(i, block)] for row in rows.values()]
                )
            self._constraints.append(self._sum(terms) <= boxes)

    def _any(self, alternatives: list[Terms]) -> Terms:
        """Return terms that add up to one if those of any alternative do."""
        if len(alternatives) == 1:
            return alternatives[0]
        some = self.model.continuous_var(ub=1)
        self._constraints += [self._sum([*terms, (some, -1)]) <= 0 for terms in alternatives]
        return [(some, 1)]

    def _holds(self, index: int, block: int) -> Terms:
        """Return the terms that add up to one if an option holds its box in a block."""
        selected = self.selected[index]
        if self._sure[index] >> block & 1:
            return [(selected, 1)]
        window = range(block - self._problem.setup, block + 1)
        releases = [self._releases[index][b] for b in window if b in self._releases[index]]
        if len(releases) == 1:
            return [(selected, 1), (releases[0], -1)]
        if (index, block) not in self._held:
            self._held[index, block] = held = self.model.continuous_var(ub=1)
            self._constraints += [held + released >= selected for released in releases]
        return [(self._held[index, block], 1)]

    def _rate(self, option: Option) -> float:
        """Value one block of an option. A block without a box costs more than any agenda gains."""
        return (
            self._problem.rate(option.doctor_day, option.boxes[0])
            if option.boxes
            else -self._penalty * self._problem.doctor_days[option.doctor_day].share
        )

    def _sum(self, terms: Terms) -> Any:
        return self.model.scal_prod_vars_all_different(
            [variable for variable, _ in terms], [factor for _, factor in terms]
        )

    def solve(self, limits: SolverLimits) -> tuple[SolveResult, list[Option]]:
        """Solve from the present seating, and return the result and the chosen options.

        Their released blocks are already taken out of their consultations.
        """
        result, values = self._run(limits)
        chosen = []
        for option, selected, releases in zip(
            self.options, self.selected, self._releases, strict=True
        ):
            if values and values[selected.index] > 0.5:
                gone = sum(1 << block for block, var in releases.items() if values[var.index] > 0.5)
                left, max_new_procedures = (
                    option.consultations & ~gone,
                    option.max_new_procedures - gone.bit_count(),
                )
                chosen.append(Option(option.doctor_day, option.boxes, left, 0, max_new_procedures))
        return result, chosen

    def _run(self, limits: SolverLimits) -> tuple[SolveResult, list[float]]:
        return solve_docplex(self.model, self._solver, limits, self._start())

    def _start(self) -> dict[Variable, float]:
        """Make a starting solution: for each doctor-day, the narrowest option covering its seat."""
        start: dict[Variable, float] = dict.fromkeys(self.selected, 0)
        for doctor_day, indices in self._of_doctor_day.items():
            box, present = self._schedule.box[doctor_day], self._schedule.consultations[doctor_day]
            covering = [
                index
                for index in indices
                if not present & ~(option := self.options[index]).consultations
                and (option.consultations & ~present).bit_count() <= option.max_new_procedures
                and (not option.boxes if box is None else box in option.boxes)
            ]
            if not covering:
                return {}
            taken = min(covering, key=lambda index: self.options[index].consultations.bit_count())
            start[self.selected[taken]] = 1
            for index in indices:
                for block, released in self._releases[index].items():
                    start[released] = int(index == taken and not present >> block & 1)
        return start

    def objective_values(self) -> tuple[float, ...]:
        """Score the present seating by each of this model's objectives, the weightiest first."""
        schedule, doctor_days = self._schedule, self._of_doctor_day
        stranded_blocks = schedule.blocks_stranded(doctor_days)
        return -stranded_blocks, round(sum(map(schedule.seat_value, doctor_days)), 6)

    def close(self) -> None:
        """Free the solver's memory."""
        self.model.end()
