"""Picks a part of the agenda that the prices say could be better, and its options."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from minga.agenda.mip.options import Option, exact_options, stranded_option
from minga.agenda.problem import Floats
from minga.agenda.search.regrets import Regrets
from minga.agenda.seating import Seating
from minga.domain import span

Cell = tuple[int, int]
"""A class of boxes on a day."""
Place = tuple[int, tuple[int, ...]]
"""A class, and one of its boxes or a pool of them."""
MOST_POOLED = 24
NOISE = 0.2


class Neighbourhood:
    """Grows from one cell to those where its doctors would rather be, and frees everyone there."""

    def __init__(
        self, seating: Seating, regrets: Regrets, random: np.random.Generator, losses: Floats
    ) -> None:
        self._seating, self._problem = seating, seating.problem
        self._regrets, self._random, self._losses = regrets, random, losses
        self.cells: dict[Cell, list[int]] = {}
        self.freed: list[int] = []

    def open(self, cell: Cell, most_boxes: int = MOST_POOLED) -> None:
        group, day = cell
        boxes = sorted(self._random.permutation(self._problem.classes[group])[:most_boxes].tolist())
        self.cells[cell] = boxes
        self.freed += [
            doctor_day for box in boxes for doctor_day in self._seating.occupants[day, box]
        ]

    def grow(self, doctor_days: int, most_boxes: int = MOST_POOLED) -> None:
        problem, random = self._problem, self._random
        for _ in range(3 * doctor_days):
            if len(self.freed) >= doctor_days or not self.freed:
                return
            doctor_day = self.freed[random.integers(len(self.freed))]
            doctor = problem.doctor_days[doctor_day].doctor
            if problem.procedures(doctor) and random.random() < 0.1:
                doctor_day = int(random.choice(problem.week_of[doctor]))
            day = problem.doctor_days[doctor_day].day
            appeal = self._regrets.of_classes(doctor_day) - 0.5 * self._losses[:, day]
            appeal += self._noise(len(appeal))
            appeal[[group for group, other in self.cells if other == day]] = np.inf
            group = int(appeal.argmin())
            if appeal[group] < problem.top_rate * (0.5 + 2 * random.exponential()):
                self.open((group, day), most_boxes)

    def pull_towards(self, cell: Cell) -> None:
        """Open the cells of a few doctors who would gladly come to this one."""
        problem = self._problem
        wishes = [
            (self._regrets.of_classes(doctor_day)[cell[0]], problem.class_of[box])
            for doctor_day in problem.on_day[cell[1]]
            if (box := self._seating.box[doctor_day]) is not None
            and problem.class_of[box] != cell[0]
        ]
        eager = np.array([regret for regret, _ in wishes]) + self._noise(len(wishes))
        for index in np.argsort(eager, kind="stable")[:3]:
            if (other := (wishes[index][1], cell[1])) not in self.cells:
                self.open(other)

    def promising_options(self, budget: int) -> list[Option]:
        """The present sittings, and the `budget` others with the least regret."""
        places = self._places()
        options = [self._present(doctor_day, places) for doctor_day in self.freed]
        scores, candidates = [], []
        for doctor_day in self.freed:
            here = places[self._problem.doctor_days[doctor_day].day]
            if here:
                ranked = self._rank(doctor_day, here)
                scores += [score for score, _ in ranked]
                candidates += [option for _, option in ranked]
        options += [candidates[index] for index in np.argsort(scores, kind="stable")[:budget]]
        options += [option for doctor_day in self.freed for option in self._elsewhere(doctor_day)]
        return list(dict.fromkeys(options + self._other_days()))

    def exact_options(self) -> list[Option]:
        """Every way to seat the freed doctor-days in the opened boxes."""
        options, freed = [], set(self.freed)
        for doctor_day in self.freed:
            day = self._problem.doctor_days[doctor_day].day
            boxes = [box for cell, some in self.cells.items() if cell[1] == day for box in some]
            options += exact_options(self._seating, doctor_day, boxes, freed) + self._elsewhere(
                doctor_day
            )
            if self._seating.box[doctor_day] is None:
                options.append(stranded_option(self._seating, doctor_day))
        return list(dict.fromkeys(options + self._other_days()))

    def _noise(self, shape: int | tuple[int, ...]) -> Floats:
        return self._random.random(shape) * NOISE * self._problem.top_rate

    def _places(self) -> dict[int, list[Place]]:
        """By day. Boxes are pooled, but for those used during a break, and now and then others."""
        places: dict[int, list[Place]] = defaultdict(list)
        singles = self._random.choice([0, 0, 0, 1, 3])
        for (group, day), boxes in self.cells.items():
            alone = {box for box in boxes if self._is_used_in_a_break(day, box)}
            alone |= set(self._random.permutation(boxes)[:singles].tolist())
            pool = tuple(box for box in boxes if box not in alone)
            places[day] += [(group, (box,)) for box in sorted(alone)] + [(group, pool)] * bool(pool)
        return places

    def _is_used_in_a_break(self, day: int, box: int) -> bool:
        spans = [
            span(self._seating.hold(doctor_day)) for doctor_day in self._seating.occupants[day, box]
        ]
        return any(first & second for first, second in combinations(spans, 2))

    def _present(self, doctor_day: int, places: dict[int, list[Place]]) -> Option:
        box, day = self._seating.box[doctor_day], self._problem.doctor_days[doctor_day].day
        if box is None:
            return stranded_option(self._seating, doctor_day)
        boxes = next(boxes for _, boxes in places[day] if box in boxes)
        return Option(doctor_day, boxes, self._seating.consultations[doctor_day])

    def _rank(self, doctor_day: int, places: list[Place]) -> list[tuple[float, Option]]:
        patterns, top_rate = self._regrets.patterns(doctor_day), self._problem.top_rate
        scores = self._regrets.of_patterns(doctor_day, np.array([group for group, _ in places]))
        scores[patterns.at_ends :, [len(boxes) > 1 for _, boxes in places]] = np.inf
        scores += self._noise(scores.shape) + 0.05 * top_rate * patterns.procedures[:, None]
        best = np.argsort(scores, axis=None, kind="stable")[:40]
        rows, columns = np.unravel_index(best, scores.shape)
        # A rising handicap shares the budget out among the doctor-days.
        ranked = scores[rows, columns] + 0.05 * top_rate * np.arange(len(best))
        if self._seating.box[doctor_day] is None:
            ranked -= ranked[0] if np.isfinite(ranked[0]) else 0
        return [
            (score, Option(doctor_day, places[column][1] * bool(mask), mask))
            for score, row, column in zip(ranked, rows, columns, strict=True)
            if np.isfinite(score)
            for mask in [patterns.consultations[row]]
        ]

    def _elsewhere(self, doctor_day: int) -> list[Option]:
        """A gap that the doctor-day fits into, in a box that was not opened."""
        problem, details = self._problem, self._problem.doctor_days[doctor_day]
        regrets = self._regrets.of_classes(doctor_day)
        regrets = regrets + self._noise(len(regrets))
        ignored = {*self.freed}
        for group in np.argsort(regrets, kind="stable")[:8].tolist():
            if np.isfinite(regrets[group]) and (group, details.day) not in self.cells:
                rooms = {
                    b: self._seating.room_for(doctor_day, b, ignored)
                    for b in problem.classes[group]
                }
                box = max(rooms, key=lambda box: rooms[box].bit_count())
                if rooms[box] and details.allows(rooms[box]):
                    return [Option(doctor_day, (box,), rooms[box])]
        return []

    def _other_days(self) -> list[Option]:
        """The freed doctors' other days keep their boxes, but give and take procedures."""
        problem, seating = self._problem, self._seating
        doctors = sorted({problem.doctor_days[doctor_day].doctor for doctor_day in self.freed})
        others = [
            doctor_day
            for doctor in doctors
            for doctor_day in problem.week_of[doctor]
            if problem.doctor_days[doctor_day].flexible and doctor_day not in self.freed
        ]
        options = []
        for doctor_day in others:
            box, present = seating.box[doctor_day], seating.consultations[doctor_day]
            if box is None:
                options.append(Option(doctor_day, (), present))
                options += [] if present else self._elsewhere(doctor_day)
            else:
                widest = seating.room_for(doctor_day, box)
                options.append(Option(doctor_day, (box,), widest))
                options += [Option(doctor_day, (box,), present)] * (widest != present)
        return options
