"""What the model of seating may seek besides the agenda's value, which `Objective` itself seeks."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from minga.planning.agenda.mip.candidates import Candidate, as_it_is
from minga.planning.agenda.mip.model import Objective, SeatingModel, Terms
from minga.planning.agenda.one_box.weeks import changing_weight
from minga.schedule import Schedule

PROCEDURE_COST = 1 / 64
"""In moves: the cost of a procedure block that a period can spare."""


@dataclass(frozen=True)
class NetValue(Objective):
    """Seeks the agenda's value, less a price on each candidate."""

    price: Callable[[Candidate], float]
    accepts_ties = False

    def goals(self, model: SeatingModel) -> list[Terms]:
        return [model.value + model.by_candidate(lambda candidate: -self.price(candidate))]

    def score(self, schedule: Schedule, tasks: Sequence[int]) -> tuple[float, ...]:
        prices = sum(self.price(as_it_is(schedule, task)) for task in tasks)
        return -schedule.blocks_stranded(tasks), round(schedule.value(tasks) - prices, 6)


@dataclass(frozen=True)
class LeastDisruption(Objective):
    """Seeks the least harm of each kind in turn, and only then the agenda's value."""

    harms: Callable[[Candidate], tuple[int, ...]]
    """Counts a candidate's harms, the worst kind first. Of each other kind there is one or none."""
    accepts_ties = False

    def goals(self, model: SeatingModel) -> list[Terms]:
        # The value has a solve of its own: one sum of all would outgrow the solvers' precision.
        tasks = len(model.of_task)
        return [model.by_candidate(lambda c: -self.weigh(self.harms(c), tasks)), model.value]

    def score(self, schedule: Schedule, tasks: Sequence[int]) -> tuple[float, ...]:
        harm = sum(self.weigh(self.harms(as_it_is(schedule, t)), len(tasks)) for t in tasks)
        return -harm, round(schedule.value(tasks), 6)

    @staticmethod
    def weigh(harms: Sequence[int], tasks: int) -> int:
        """Join harms in one number, in which one of a kind outweighs all tasks' lesser ones."""
        total = 0
        for count in harms:
            total = total * (tasks + 1) + count
        return total


@dataclass(frozen=True)
class OneBoxAllWeek(Objective):
    """Keeps the most doctors in one box all week. It takes no pools."""

    weights: Sequence[float]
    """How much each doctor counts."""
    may_lose: float = 0
    """The value that may be given up."""
    accepts_ties = False

    def goals(self, model: SeatingModel) -> list[Terms]:
        schedule = model.schedule
        least = schedule.value(model.of_task) - self.may_lose - 1e-6 * schedule.problem.top_rate
        model.at_most(-least, [(variable, -factor) for variable, factor in model.value])
        doctors = _doctors_of(schedule, model.of_task)
        return [[term for doctor in doctors for term in self._in_one_box(model, doctor)]]

    def score(self, schedule: Schedule, tasks: Sequence[int]) -> tuple[float, ...]:
        changing = changing_weight(schedule, self.weights, _doctors_of(schedule, tasks))
        seated, value = super().score(schedule, tasks)
        return (seated, -changing, value) if self.may_lose else (seated, value, -changing)

    def _in_one_box(self, model: SeatingModel, doctor: int) -> Terms:
        """Return terms that add up to a doctor's weight only if all their days have one box."""
        week = model.schedule.problem.week_of[doctor]
        if len(week) < 2:
            return []
        days: list[dict[tuple[int, ...], Terms]] = []
        for task in filter(model.of_task.__contains__, week):
            days.append(defaultdict(list))
            for index in model.of_task[task]:
                days[-1][model.candidates[index].boxes].append((model.selected[index], -1))
        staying = {model.schedule[t].resources for t in week if t not in model.of_task} - {()}
        terms: Terms = []
        for boxes in sorted({boxes for day in days for boxes in day if boxes}):
            if staying <= {boxes} and all(day[boxes] or day[()] for day in days):
                all_week = model.mip.binary_var()
                terms.append((all_week, self.weights[doctor]))
                for day in days:
                    model.at_most(0, [(all_week, 1), *day[boxes], *day[()]])
        if len(terms) > 1 and all(day[()] for day in days):
            model.at_most(1, [(all_week, 1) for all_week, _ in terms])
        return terms


@dataclass(frozen=True)
class AnySeats(Objective):
    """Seeks a box for everyone, with no regard for value. The caller settles the procedures."""

    old_boxes: Mapping[int, Collection[int | None]] = field(default_factory=dict)
    """Keep as many of these tasks as can be in one of their boxes."""
    spare_procedures: Mapping[int, int] = field(default_factory=dict)
    """By period: use few procedures, and above all no more than these."""
    partial: bool = False
    """Allow tasks to have no box, for as few blocks as can be."""
    keeps_procedures = False

    def goals(self, model: SeatingModel) -> list[Terms]:
        problem = model.schedule.problem
        move = 1 / (1 + len(self.old_boxes) * problem.width) if self.partial else 1

        def worth(candidate: Candidate) -> float:
            task, box = candidate.task, candidate.box
            if box is None and candidate.consultations:
                return -candidate.consultations.bit_count() * problem.doctor_days[task].share
            return 0 if box in self.old_boxes.get(task, (box,)) else -move

        goal = model.by_candidate(worth)
        for period, spare in self.spare_procedures.items():
            used = model.procedures_used[period]
            goal += [(variable, -PROCEDURE_COST * blocks) for variable, blocks in used]
            if used and spare < problem.procedures(period):
                borrowed = model.mip.continuous_var()
                model.at_most(spare, [*used, (borrowed, -1)])
                goal.append((borrowed, -1))
        return [goal]


def _doctors_of(schedule: Schedule, tasks: Collection[int]) -> list[int]:
    return list(dict.fromkeys(schedule.problem.doctor_days[task].doctor for task in tasks))
