"""Solves models of seating for one schedule, and turns their answers into options."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from minga.params import SolverName
from minga.planning.agenda.mip.candidates import Candidate
from minga.planning.agenda.mip.model import Objective, SeatingModel
from minga.planning.agenda.mip.objectives import AnySeats
from minga.planning.agenda.procedures import place_procedures
from minga.schedule import Option, Schedule, in_box
from minga.solvers import FREE_CPLEX_LIMIT, SolveResult, SolverLimits, choose_engine

PoolKey = tuple[int, tuple[int, ...]]
"""A weekday, and the boxes of a pool."""


@dataclass(frozen=True)
class MipAnswer:
    """What one model gave."""

    result: SolveResult
    options: dict[int, Option]
    """By task. Empty where no solution was found, or where some pool is `unsplit`."""
    unsplit: list[PoolKey]
    """The pools whose doctors could not each be given one of its boxes."""


class MipSolver:
    """Solves models of seating for one schedule, and notes the engine that took each."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self._name = schedule, schedule.problem.params.solver.name
        self.engines: list[str] = []
        """`cplex` or `highs`, for each MIP so far."""

    def improve(
        self,
        candidates: Sequence[Candidate],
        objective: Objective,
        limits: SolverLimits,
        most: float = FREE_CPLEX_LIMIT,
    ) -> MipAnswer | None:
        """Do as `solve` does, and give the tasks their options unless they score worse.

        They can be worse where the solver dropped its starting solution.
        """
        answer = self.solve(candidates, objective, limits, most)
        if answer and answer.options:
            before = objective.score(self.schedule, list(answer.options))
            change = self.schedule.place(answer.options)
            after = objective.score(self.schedule, list(answer.options))
            if after < before or (after == before and not objective.accepts_ties):
                self.schedule.undo(change)
        return answer

    def solve(
        self,
        candidates: Sequence[Candidate],
        objective: Objective,
        limits: SolverLimits,
        most: float = FREE_CPLEX_LIMIT,
    ) -> MipAnswer | None:
        """Choose among candidates, and change nothing. None if the model is larger than `most`.

        Nobody but the candidates' tasks may hold a box of a pool on its day. A model that the free
        CPLEX cannot take goes to HiGHS.
        """
        variables = sum(1 + candidate.optional.bit_count() for candidate in set(candidates))
        if variables > most:
            return None
        is_for_highs = self._name == "highs" or choose_engine("auto", variables) == "highs"
        name: SolverName = "highs" if is_for_highs else "auto"
        model = SeatingModel(self.schedule, candidates, objective, name)
        with model.mip:
            if model.size > most:
                return None
            result, chosen = model.solve(limits)
        self.engines.append(result.engine)
        if objective.keeps_procedures:
            chosen = _with_spare_procedures(model, chosen)
        options, unsplit = self._split_pools(chosen, limits, most)
        return MipAnswer(result, {} if unsplit else options, unsplit)

    def _split_pools(
        self, chosen: Sequence[Candidate], limits: SolverLimits, most: float
    ) -> tuple[dict[int, Option], list[PoolKey]]:
        """Give each task a box of its pool. Also list the pools in which no way was found."""
        schedule, pools = self.schedule, defaultdict(list)
        options = {c.task: in_box(c.box, c.consultations) for c in chosen}
        for task, boxes, times, *_ in chosen:
            if len(boxes) > 1 and times:
                pools[schedule.problem.doctor_days[task].day, boxes].append(task)
        unsplit = []
        for (day, boxes), tasks in pools.items():
            times_of = {task: options[task].consultations for task in tasks}
            found = {task: schedule[task] for task in tasks}
            if any(
                found[t].box not in boxes or found[t].consultations != times_of[t] for t in tasks
            ):
                found = _in_order_of_arrival(schedule, list(options), times_of, boxes)
            if not found:
                each = [Candidate(t, (box,), times_of[t], 0, 0) for t in tasks for box in boxes]
                answer = self.solve(each, AnySeats(), limits, most)
                found = answer.options if answer else {}
            if not found:
                unsplit.append((day, boxes))
            options |= found
        return options, unsplit


def _in_order_of_arrival(
    schedule: Schedule, freed: Sequence[int], times: dict[int, int], boxes: Sequence[int]
) -> dict[int, Option]:
    """Give each task a free box: its present one, else the best. Empty if one finds none.

    It cannot fail on unbroken weekly holds. Failing otherwise, it tries the fullest boxes first.
    """
    problem, present = schedule.problem, {task: schedule.box(task) for task in times}
    day = problem.doctor_days[next(iter(times))].day
    today = [task for task in freed if problem.doctor_days[task].day == day]

    def rank(task: int, box: int, is_filling: bool) -> tuple[int, bool, float]:
        fullness = schedule.held(day, box) if is_filling else 0
        return fullness, box == present[task], problem.rate(task, box)

    found: dict[int, Option] = {}
    for is_filling in (False, True):
        start = schedule.place({task: Option((), times.get(task, 0)) for task in today})
        for task in sorted(times, key=lambda task: times[task] & -times[task]):
            if schedule[task].is_stranded:  # Or it has followed one that it is tied to.
                free = [b for b in boxes if not schedule.in_the_way(task, in_box(b, times[task]))]
                if not free:
                    break
                best = max(free, key=lambda box: rank(task, box, is_filling))
                schedule.apply(task, in_box(best, times[task]))
        else:
            found = {task: schedule[task] for task in times}
        schedule.undo(start)
        if found:
            break
    return found


def _with_spare_procedures(model: SeatingModel, chosen: Sequence[Candidate]) -> list[Candidate]:
    """Place the procedures that no candidate implies, where a consultation is worth least."""
    problem = model.schedule.problem
    rows = problem.doctor_days
    spare = {rows[c.task].period: model.procedures_left(rows[c.task].period) for c in chosen}
    for task, _, times, *_ in chosen:
        spare[rows[task].period] -= (rows[task].blocks & ~times).bit_count()
    placed = []
    for candidate in sorted(
        chosen, key=lambda c: problem.rate(c.task, c.boxes[0]) if c.boxes else -1
    ):
        row = rows[candidate.task]
        count = max(min(spare[row.period], candidate.spare(row.flexible)), 0)
        spare[row.period] -= count
        times = place_procedures(candidate.consultations, row.flexible, count)
        placed.append(candidate._replace(consultations=times))
    return sorted(placed)
