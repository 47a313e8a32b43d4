"""Shared boxes [7.3]: the further owners that raise an agenda's value most, one at a time."""

import heapq
from collections import defaultdict

from minga.domain import Box
from minga.planning.agenda.reseating import TOLERANCE, Reseating
from minga.schedule import FORBIDDEN, Rates
from minga.solvers import out_of_time

BOXES_PER_TRIAL = 8
"""A specialty's true gain is measured in this many boxes at a time, the most promising first."""
GAIN_IF_DISPLACING = 0.3
"""The share of a doctor's gain that is expected to remain where others must make way."""


def choose_further_owners(plan: Reseating) -> None:
    """Add to the present further owners, or choose them afresh if that gains more.

    The plan still keeps every rule, and is worth no less.
    """
    schedule = plan.schedule

    def choose(most_lost: float) -> float:
        _drop_owners(plan, most_lost)
        add_further_owners(plan)
        drop_idle_owners(plan)
        return schedule.value()

    if _chosen_owners(plan):
        start, afresh = schedule.checkpoint(), choose(-FORBIDDEN)
        schedule.undo(start)
        if choose(TOLERANCE) < afresh:
            schedule.undo(start)
            choose(-FORBIDDEN)
    else:
        choose(TOLERANCE)


def add_further_owners(plan: Reseating) -> None:
    """Add owners until a whole pass adds none, since each changes what the others gain."""
    vacancies = _Vacancies(plan)
    while not out_of_time() and vacancies.fill():
        pass


def drop_idle_owners(plan: Reseating) -> None:
    """Drop the further owners that gain nothing, and that no rule needs."""
    _drop_owners(plan, TOLERANCE)


def _chosen_owners(plan: Reseating) -> list[tuple[Box, str]]:
    further = ((box, name) for box in plan.hospital.boxes for name in plan.owners[box.name][1:])
    return [(box, name) for box, name in further if name not in box.fixed_owners]


def _drop_owners(plan: Reseating, most_lost: float) -> None:
    """Drop each chosen owner whose going breaks no rule, and loses less than this. Nobody moves."""
    schedule, corridors = plan.schedule, plan.problem.ownership.in_corridor.values()
    for box, name in _chosen_owners(plan):
        seated = plan.seated_in(plan.valuation.corridors[box.corridor])
        value, others = schedule.value(seated), (n for n in plan.owners[box.name] if n != name)
        change = schedule.set_owners({box.name: tuple(others)})
        partners = plan.valuation.rules.required_neighbours[name]
        meets_all = all(any({name, other} <= here for here in corridors) for other in partners)
        if not (meets_all and value - schedule.value(seated) < most_lost):
            schedule.undo(change)


class _Vacancies:
    """Fills vacancies, the one that gains most first.

    Specialties queue by the gain of their best box, which is measured again on their turn.
    """

    def __init__(self, plan: Reseating) -> None:
        self._plan, self._schedule, self._valuation = plan, plan.schedule, plan.valuation
        self._weights = Rates(plan.valuation, plan.problem.doctor_days).weights.tolist()
        self._away: list[int] = []
        """The tasks that were worth less than they could be when the queue was formed."""
        self._open: dict[str, list[Box]] = defaultdict(list)
        for box in plan.hospital.boxes:
            for name in plan.valuation.rules.possible_further_owners(box):
                self._open[name].append(box)

    def fill(self) -> bool:
        """Serve the queue until nobody gains, and tell whether any owner was added."""
        seated = (task for task in self._schedule.tasks if self._schedule[task].resources)
        top = self._valuation.values.own_box
        self._away = [task for task in seated if self._possible_gain(task, top) > TOLERANCE]
        queue = sorted((-self._best_box(name)[0], name) for name in self._open)
        added = False
        while queue and -queue[0][0] > TOLERANCE:
            _, name = heapq.heappop(queue)
            gain, box = self._best_box(name)
            if box is None:
                continue
            if not queue or gain >= -queue[0][0]:
                self._add(box, name)
                added = True
            heapq.heappush(queue, (-gain, name))
        return added

    def _add(self, box: Box, specialty: str) -> float:
        return self._plan.change_owners({box.name: (*self._plan.owners[box.name], specialty)})

    def _size(self, task: int) -> float:
        return float(self._weights[task] * self._schedule.consultations(task).bit_count())

    def _possible_gain(self, task: int, box_points: float) -> float:
        """Give what a task would gain in a box that is worth this much, in its own corridor."""
        points = box_points + self._valuation.values.own_corridor
        return self._size(task) * points - self._schedule.value_of(task)

    def _best_box(self, specialty: str) -> tuple[float, Box | None]:
        valuation, gains = self._valuation, {}
        for task in self._away:
            doctor = self._plan.problem.doctor_of(task)
            if doctor.specialty == specialty or valuation.likes(doctor, specialty):
                gain = self._possible_gain(task, valuation.box_points(doctor, (specialty,)))
                if gain > TOLERANCE:
                    gains[task] = gain
        if not gains:
            return 0, None
        gains = dict(sorted(gains.items(), key=lambda entry: -entry[1]))
        boxes = [box for box in self._open[specialty] if self._may_join(specialty, box)]
        boxes.sort(key=lambda box: -self._estimate_gain(box, specialty, gains))
        best: tuple[float, Box | None] = 0, None
        for box in boxes[:BOXES_PER_TRIAL]:
            start = self._schedule.checkpoint()
            if (gain := self._add(box, specialty)) > best[0] + TOLERANCE:
                best = gain, box
            self._schedule.undo(start)
        return best

    def _may_join(self, specialty: str, box: Box) -> bool:
        owners = self._plan.owners[box.name]
        present = self._plan.problem.ownership.in_corridor[box.corridor]
        return (
            len(owners) < box.max_owners
            and specialty not in owners
            and present.isdisjoint(self._valuation.rules.barred_neighbours[specialty])
        )

    def _estimate_gain(self, box: Box, specialty: str, gains: dict[int, float]) -> float:
        """Guess quickly at a new owner's gain, to choose the boxes that are worth a trial."""
        problem, schedule = self._plan.problem, self._schedule
        present, number = problem.ownership.in_corridor[box.corridor], problem.box_numbers[box.name]
        estimate, taken = 0.0, [0] * problem.hospital.week.length
        for task, possible in gains.items():
            doctor, day = problem.doctor_of(task), problem.doctor_days[task].day
            if not self._valuation.rules.suits(doctor, box):
                continue
            bonus = self._size(task) * self._valuation.values.own_corridor
            is_new_home = doctor.specialty == specialty and specialty not in present
            at_home = is_new_home or doctor.specialty in present
            gain = possible if at_home else max(possible - bonus, 0)
            corridor = problem.hospital.boxes[schedule[task].resources[0]].corridor
            if not taken[day] & schedule.hold(task) and not self._plan.in_the_way(task, number):
                taken[day] |= schedule.hold(task)
                estimate += gain
            elif is_new_home and corridor == box.corridor:
                estimate += bonus
            else:
                estimate += GAIN_IF_DISPLACING * gain / len(gains)
        return estimate
