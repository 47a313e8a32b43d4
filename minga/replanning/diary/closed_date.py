"""Seats everyone on one date on which some boxes are closed. Procedures keep their times."""

import math
from collections.abc import Mapping, Sequence

from minga.domain import MATCHES
from minga.planning.agenda import Candidate, ExactSeating, LeastDisruption, MipSolver
from minga.schedule import FORBIDDEN, AgendaProblem, Option, Schedule, in_box
from minga.solvers import FREE_CPLEX_LIMIT, solver_limits


class ClosedDate:
    """One date's schedule, in which the displaced look for other boxes."""

    def __init__(
        self,
        problem: AgendaProblem,
        usual: Sequence[int],
        told: Sequence[int | None],
        closed: Mapping[int, int],
    ) -> None:
        """The problem's tasks are those present, and `closed` has the closed blocks of some boxes.

        By task: `usual` is its box, and `told` any that the previous plan gave in place of that.
        """
        self._problem, self._usual, self._told = problem, usual, told
        self._day, self._times = problem.doctor_days[0].day, [d.blocks for d in problem.doctor_days]
        self.schedule = schedule = Schedule(problem)
        for box, blocks in closed.items():
            schedule.close(self._day, box, blocks)
        self._displaced = [t for t in schedule.tasks if self._is_closed(t, usual[t])]
        self._at_first = {
            task: in_box(None if task in self._displaced else usual[task], self._times[task])
            for task in schedule.tasks
        }
        schedule.place(self._at_first)
        self._mips = MipSolver(schedule)
        self._open_boxes: dict[int, list[int]] = {}

    def seat(self) -> bool:
        """Seat the displaced in free boxes. Failing that, let those in their way move, and so on.

        Moving n others involves only those within n such steps, so the result is the best of all.
        Where one step does not do and the model grows large, the date is solved as a stranded day.
        It tells whether it is proven that no way leaves fewer blocks without a box.
        """
        movable, steps, tried_exactly = list(self._displaced), 0, False
        while True:
            proven = self._seat_best(movable)
            harms = [self._harms(Candidate(task, *self.schedule[task])) for task in movable]
            seats_all = not any(unseated for unseated, _, _ in harms)
            if seats_all and sum(moved for _, moved, _ in harms) <= steps:
                return proven
            if not (in_the_way := self._in_the_way(movable)):
                return proven
            movable, steps = movable + in_the_way, steps + 1
            if seats_all or tried_exactly or steps < 2:
                continue
            if sum(len(self._candidates(task, movable)) for task in movable) > FREE_CPLEX_LIMIT:
                if self._seat_exactly():
                    return True
                tried_exactly = True

    def open_boxes(self, task: int) -> list[int]:
        """List the boxes that the rules and closures allow a task, the nearest to home first."""
        if task in self._open_boxes:
            return self._open_boxes[task]
        problem = self._problem
        boxes, doctor = problem.hospital.boxes, problem.doctor_of(task)
        usual = boxes[self._usual[task]]

        def distance(box: int) -> tuple[int, bool, bool, int]:
            match = MATCHES.index(problem.valuation.match(doctor, boxes[box], problem.ownership))
            return (
                match,
                boxes[box].corridor != usual.corridor,
                boxes[box].floor != usual.floor,
                box,
            )

        allowed = (box for (box,), _ in self.schedule.options(task))
        still_open = (box for box in allowed if not self._is_closed(task, box))
        return self._open_boxes.setdefault(task, sorted(still_open, key=distance))

    def _is_closed(self, task: int, box: int) -> bool:
        return bool(self.schedule.closed(self._day, box) & self._times[task])

    def _harms(self, candidate: Candidate) -> tuple[int, bool, bool]:
        """Count the blocks with no box. Tell if it leaves an open box, or one that it was told."""
        task, box = candidate.task, candidate.box
        unseated = (
            self._times[task] & ~candidate.consultations if candidate.boxes else self._times[task]
        )
        leaves_open_box = task not in self._displaced and box != self._usual[task]
        return unseated.bit_count(), leaves_open_box, self._told[task] not in (None, box)

    def _candidates(self, task: int, movable: Sequence[int]) -> list[Candidate]:
        """List a task's places around those who stay. Only the displaced may go without a box."""
        schedule, times, usual = self.schedule, self._times[task], self._usual[task]
        places = [(box, times) for box in self.open_boxes(task)]
        if task in self._displaced and (still_open := times & ~schedule.closed(self._day, usual)):
            places.append((usual, still_open))
        free = [p for p in places if not p[1] & ~schedule.room_for(task, p[0], movable)]
        found = [Candidate(task, (box,), blocks, 0, 0) for box, blocks in free]
        return [*found, Candidate(task, (), times, 0, 0)] if task in self._displaced else found

    def _seat_best(self, movable: Sequence[int]) -> bool:
        """Give some tasks the least harmful places, and tell if none unseat fewer blocks."""
        candidates = {task: self._candidates(task, movable) for task in movable}
        if self._give_each_their_best(candidates):
            return True
        everyone = [candidate for some in candidates.values() for candidate in some]
        objective, limits = LeastDisruption(self._harms), solver_limits(self._problem.params)
        answer = self._mips.improve(everyone, objective, limits, most=math.inf)
        unseated = sum(self._harms(Candidate(task, *self.schedule[task]))[0] for task in movable)
        least = objective.weigh((unseated, 0, 0), len(movable))
        return answer is not None and -answer.result.bound > least - 0.5

    def _give_each_their_best(self, candidates: Mapping[int, Sequence[Candidate]]) -> bool:
        """Try to give everyone one of their best places, which needs no solver to be the best."""
        schedule = self.schedule
        start = schedule.place({task: Option((), self._times[task]) for task in candidates})
        for task, some in candidates.items():
            options = [Option(candidate.boxes, candidate.consultations) for candidate in some]
            costs = [
                (self._harms(c), -schedule.gain(task, o))
                for c, o in zip(some, options, strict=True)
            ]
            least = min(costs)
            best = (option for option, cost in zip(options, costs, strict=True) if cost == least)
            free = next((option for option in best if not schedule.conflicts(task, option)), None)
            if free is None:
                schedule.undo(start)
                return False
            schedule.apply(task, free)
        return True

    def _in_the_way(self, movable: Sequence[int]) -> list[int]:
        """List the others who hold a box that one of these tasks may use, when it would."""
        found = {
            other
            for task in movable
            for box in self.open_boxes(task)
            for other in self.schedule.in_the_way(task, in_box(box, self._times[task]))
        }
        return sorted(found - set(movable))

    def _seat_exactly(self) -> bool:
        """Seat the whole date with few moves. Tell whether that, or a proof, ends the search."""
        whole = Schedule(self._problem.box_by_box())
        for task in whole.tasks:
            closed = [box for box in self._problem.class_of if self._is_closed(task, box)]
            whole.problem.rates[task, closed] = FORBIDDEN
        whole.place(self._at_first)
        staying = {t: [self._usual[t]] for t in whole.tasks if t not in self._displaced}
        exact = ExactSeating(MipSolver(whole), staying)
        if not exact.seat_everyone():
            return exact.impossible and not self._problem.params.agenda.partial
        self.schedule.place({task: whole[task] for task in whole.tasks})
        self._seat_best([task for task in whole.tasks if whole.box(task) != self._usual[task]])
        return True
