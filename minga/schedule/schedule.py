"""The one account of who holds what and when."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property, partial
from itertools import product

import numpy as np

from minga.domain import EVERY_DATE, Preassignment, clear_of, hold
from minga.schedule.arrays import FORBIDDEN
from minga.schedule.options import Change, Conflict, Option, in_box
from minga.schedule.problem import AgendaProblem
from minga.schedule.rates import Rates

Owners = Mapping[str, tuple[str, ...]]
"""New owners for some boxes."""


class Schedule:
    """The option that each task has now, and who holds each resource.

    A task is a doctor-day, known by its position in the problem. It begins stranded. The changes
    check no rule, so that a search can pass through states that break one: ask `conflicts` first.
    """

    def __init__(self, problem: AgendaProblem) -> None:
        self.problem = problem
        self.tasks = range(len(problem.doctor_days))
        self._chosen = [Option((), row.blocks) for row in problem.doctor_days]
        self._holds = [hold(row.blocks, problem.setup) for row in problem.doctor_days]
        self._values = [0.0] * len(self.tasks)
        self._holders: dict[tuple[int, int], list[int]] = defaultdict(list)
        """By weekday and resource."""
        self._closures: dict[tuple[int, int], list[tuple[int, int]]] = {}
        """By weekday and resource: the masks of each closure's dates and blocks."""
        self._undo_steps: list[Callable[[], None]] = []

    def copy(self) -> "Schedule":
        """Make a schedule of the same problem, with the same options and closures."""
        other = Schedule(self.problem)
        other._chosen, other._holds, other._values = (
            self._chosen[:],
            self._holds[:],
            self._values[:],
        )
        other._holders.update((key, some[:]) for key, some in self._holders.items())
        other._closures = {key: list(some) for key, some in self._closures.items()}
        return other

    # What each task has now.

    def __getitem__(self, task: int) -> Option:
        return self._chosen[task]

    def box(self, task: int) -> int | None:
        """Return a task's first box, if it has any."""
        return self._chosen[task].box

    def consultations(self, task: int) -> int:
        """Return the blocks in which a task consults."""
        return self._chosen[task].consultations

    def procedures(self, task: int) -> int:
        """Count a task's procedure blocks."""
        return self.problem.doctor_days[task].length - self.consultations(task).bit_count()

    def procedures_left(self, period: int, ignoring: Collection[int] = ()) -> int:
        """Count a period's procedure blocks, less those that all but some of its tasks have."""
        tasks = (task for task in self.problem.periods[period] if task not in ignoring)
        return self.problem.procedures(period) - sum(map(self.procedures, tasks))

    def hold(self, task: int) -> int:
        """Return the blocks for which a task holds its resources, setup included."""
        return self._holds[task]

    def moving_with(self, task: int) -> list[int]:
        """List a task, and those with consultations that must have the same resources."""
        tied = self.problem.doctor_days[task].tied
        return [task, *(other for other in tied if self.consultations(other))]

    def stranded(self) -> list[int]:
        """List the tasks that have consultations but no box."""
        return [task for task, option in enumerate(self._chosen) if option.is_stranded]

    def blocks_stranded(self, among: Iterable[int] | None = None) -> float:
        """Count the consultation blocks that have no box, by their share, of all tasks or some."""
        rows, tasks = self.problem.doctor_days, self.tasks if among is None else among
        stranded = (task for task in tasks if not self._chosen[task].resources)
        return round(sum(self.consultations(t).bit_count() * rows[t].share for t in stranded), 9)

    # Who holds each resource.

    def holders(self, day: int, resource: int) -> list[int]:
        """List the tasks that hold a resource at some time of a weekday."""
        return self._holders[day, resource]

    def held(
        self, day: int, resource: int, ignoring: Collection[int] = (), dates: int = EVERY_DATE
    ) -> int:
        """Return the blocks in which a resource is held on any of these dates, by all but some."""
        blocks, rows = 0, self.problem.doctor_days
        for task in self._holders[day, resource]:
            if task not in ignoring and rows[task].dates & dates:
                blocks |= self._holds[task]
        return blocks

    def closed(self, day: int, resource: int, dates: int = EVERY_DATE) -> int:
        """Return the blocks in which a resource is closed on any of these dates."""
        blocks = 0
        for closed_dates, closed_blocks in self._closures.get((day, resource), ()):
            if closed_dates & dates:
                blocks |= closed_blocks
        return blocks

    def room_for(self, task: int, box: int, ignoring: Collection[int] = ()) -> int:
        """Return those of a task's blocks in which it could consult in a box.

        There are none while a task that is tied to it, and not ignored, has another box.
        """
        row, ignored = self.problem.doctor_days[task], ignoring or (task,)
        if row.tied:
            if any(self.box(t) not in (None, box) and t not in ignored for t in row.tied):
                return 0
            ignored = {*ignored, *row.tied}
        room = row.blocks & clear_of(
            self.held(row.day, box, ignored, row.dates), self.problem.setup
        )
        return room & ~self.closed(row.day, box, row.dates) if self._closures else room

    # What a task could have.

    def options(self, task: int) -> Iterator[Option]:
        """Yield each box that the rules allow a task, at its present times, the best first."""
        rates, times = self.problem.rates[task], self.consultations(task)
        for box_class in np.argsort(-rates, kind="stable").tolist():
            if rates[box_class] == FORBIDDEN:
                return
            yield from (in_box(box, times) for box in self.problem.classes[box_class])

    def conflicts(self, task: int, option: Option) -> list[Conflict]:
        """List all that keeps a task, with those that move with it, from taking an option."""
        problem, found = self.problem, list[Conflict]()
        rules, rows, day = (
            problem.valuation.rules,
            problem.doctor_days,
            problem.doctor_days[task].day,
        )
        for resource in option.resources:
            if problem.rate(task, resource) == FORBIDDEN:
                box = problem.hospital.boxes[resource]
                forbidding = rules.forbidding(problem.doctor_of(task), day, box, problem.ownership)
                found += (Conflict(rule.name, resource, rows[task].dates) for rule in forbidding)
            for mover, (_, times) in self._with_followers(task, option).items():
                dates = rows[mover].dates
                for closed_dates, blocks in self._closures.get((day, resource), ()):
                    if closed_dates & dates and blocks & times:
                        found.append(Conflict("closure", resource, closed_dates & dates))
                for other in self._overlapping(mover, resource, times):
                    rule = "one_doctor" if self.consultations(other) & times else "setup"
                    found.append(Conflict(rule, resource, rows[other].dates & dates, other))
        return found

    def in_the_way(self, task: int, option: Option) -> list[int]:
        """List just the other tasks among the `conflicts`, which is quicker."""
        others = (
            other
            for mover, (resources, times) in self._with_followers(task, option).items()
            for resource in resources
            for other in self._overlapping(mover, resource, times)
        )
        return list(dict.fromkeys(others))

    def value_of(self, task: int, option: Option | None = None) -> float:
        """Return what a task adds to the agenda's value, as it is or with another option."""
        if option is None:
            return self._values[task]
        rate = sum(self.problem.rate(task, resource) for resource in option.resources)
        return rate * option.consultations.bit_count()

    def value(self, among: Iterable[int] | None = None) -> float:
        """Add up the value of the agenda, or of some of its tasks."""
        return sum(self._values if among is None else map(self._values.__getitem__, among))

    def gain(self, task: int, option: Option) -> float:
        """Return what `apply` would add to the agenda's value, before others make way."""
        moved = self._with_followers(task, option)
        return sum(self.value_of(mover, new) for mover, new in moved.items()) - self.value(moved)

    # Changes.

    def apply(self, task: int, option: Option) -> Change:
        """Give a task an option. Those that move with it follow it, at their own times."""
        return self.place(self._with_followers(task, option))

    def place(self, options: Mapping[int, Option]) -> Change:
        """Give just these tasks these options."""
        change = self.checkpoint()
        self._undo_steps.append(partial(self._place, {task: self[task] for task in options}))
        self._place(options)
        return change

    def take_options(self, other: "Schedule") -> Change:
        """Give each task the option that it has in another schedule of the same tasks."""
        return self.place({task: other[task] for task in self.tasks if other[task] != self[task]})

    def retime(self, task: int, consultations: int) -> Change:
        """Give a task other consultations. It keeps its resources, unless it then has none."""
        resources = self._chosen[task].resources if consultations else ()
        return self.place({task: Option(resources, consultations)})

    def close(self, day: int, resource: int, blocks: int, dates: int = EVERY_DATE) -> Change:
        """Close a resource for some blocks. Its holders stay, in conflict, until they are moved."""
        change, closures = self.checkpoint(), self._closures.setdefault((day, resource), [])
        closures.append((dates, blocks))
        self._undo_steps.append(partial(closures.remove, (dates, blocks)))
        return change

    def set_owners(self, owners: Owners) -> Change:
        """Replace some boxes' owners, and so the rates. The problem must be `box_by_box`."""
        if len(self.problem.classes) != len(self.problem.hospital.boxes):
            raise ValueError("owners can change only where each box is a class by itself")
        change, before = self.checkpoint(), self.problem.ownership.owners
        self._undo_steps.append(partial(self._set_owners, {name: before[name] for name in owners}))
        self._set_owners(owners)
        return change

    @property
    def layout(self) -> Preassignment:
        """The owners as they now stand."""
        return Preassignment(dict(self.problem.ownership.owners))

    def checkpoint(self) -> Change:
        """Return the present point, to which `undo` can go back."""
        return Change(len(self._undo_steps))

    def undo(self, change: Change) -> None:
        """Undo a change, and every later one."""
        while len(self._undo_steps) > change.earlier_steps:
            self._undo_steps.pop()()

    def _with_followers(self, task: int, option: Option) -> dict[int, Option]:
        moved = {task: option}
        for other in self.problem.doctor_days[task].tied:
            if option.consultations and (times := self.consultations(other)):
                moved[other] = Option(option.resources, times)
        return moved

    def _overlapping(self, task: int, resource: int, times: int) -> list[int]:
        """List the other doctors' tasks that hold a resource when a task would, on some date."""
        rows, held = self.problem.doctor_days, hold(times, self.problem.setup)
        row = rows[task]
        return [
            other
            for other in self._holders[row.day, resource]
            if self._holds[other] & held
            and rows[other].dates & row.dates
            and rows[other].doctor != row.doctor
        ]

    def _place(self, options: Mapping[int, Option]) -> None:
        for task, option in options.items():
            day = self.problem.doctor_days[task].day
            for resource in self._chosen[task].resources:
                self._holders[day, resource].remove(task)
            self._chosen[task], self._values[task] = option, self.value_of(task, option)
            self._holds[task] = hold(option.consultations, self.problem.setup)
            for resource in option.resources:
                self._holders[day, resource].append(task)

    def _set_owners(self, owners: Owners) -> None:
        problem, ownership = self.problem, self.problem.ownership
        ownership.owners.update(owners)
        for corridor in {problem.hospital.boxes[problem.box_numbers[n]].corridor for n in owners}:
            boxes = problem.valuation.corridors[corridor]
            present = {name for box in boxes for name in ownership.owners[box.name]}
            if present == ownership.in_corridor[corridor]:
                boxes = [box for box in boxes if box.name in owners]
            ownership.in_corridor[corridor] = present
            numbers = [problem.box_numbers[box.name] for box in boxes]
            problem.rates[:, [problem.class_of[n] for n in numbers]] = self._rates.in_layout(
                boxes, ownership
            )
            for day, number in product(range(problem.hospital.week.length), numbers):
                for task in self._holders[day, number]:
                    self._values[task] = self.value_of(task, self._chosen[task])

    @cached_property
    def _rates(self) -> Rates:
        return Rates(self.problem.valuation, self.problem.doctor_days)
