"""Picks a part of the agenda that the prices say could be better, and its options."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from minga.agenda.options import Option, exact_options, stranded_option
from minga.agenda.regrets import Regrets
from minga.agenda.state import Seating
from minga.seating.blocks import span
from minga.seating.problem import Floats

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
        self.freed += [duty for box in boxes for duty in self._seating.residents[day, box]]

    def grow(self, duties: int, most_boxes: int = MOST_POOLED) -> None:
        problem, random = self._problem, self._random
        for _ in range(3 * duties):
            if len(self.freed) >= duties or not self.freed:
                return
            duty = self.freed[random.integers(len(self.freed))]
            doctor = problem.duties[duty].doctor
            if problem.procedures(doctor) and random.random() < 0.1:
                duty = int(random.choice(problem.duties_of[doctor]))
            day = problem.duties[duty].day
            appeal = self._regrets.of_classes(duty) - 0.5 * self._losses[:, day]
            appeal += self._noise(len(appeal))
            appeal[[group for group, other in self.cells if other == day]] = np.inf
            group = int(appeal.argmin())
            if appeal[group] < problem.top_rate * (0.5 + 2 * random.exponential()):
                self.open((group, day), most_boxes)

    def pull_towards(self, cell: Cell) -> None:
        """Open the cells of a few doctors who would gladly come to this one."""
        problem = self._problem
        wishes = [
            (self._regrets.of_classes(duty)[cell[0]], problem.class_of[box])
            for duty in problem.duties_on[cell[1]]
            if (box := self._seating.box[duty]) is not None and problem.class_of[box] != cell[0]
        ]
        eager = np.array([regret for regret, _ in wishes]) + self._noise(len(wishes))
        for index in np.argsort(eager, kind="stable")[:3]:
            if (other := (wishes[index][1], cell[1])) not in self.cells:
                self.open(other)

    def promising_options(self, budget: int) -> list[Option]:
        """The present sittings, and the `budget` others with the least regret."""
        places = self._places()
        options = [self._present(duty, places) for duty in self.freed]
        scores, candidates = [], []
        for duty in self.freed:
            here = places[self._problem.duties[duty].day]
            if here:
                ranked = self._rank(duty, here)
                scores += [score for score, _ in ranked]
                candidates += [option for _, option in ranked]
        options += [candidates[index] for index in np.argsort(scores, kind="stable")[:budget]]
        options += [option for duty in self.freed for option in self._elsewhere(duty)]
        return list(dict.fromkeys(options + self._other_days()))

    def exact_options(self) -> list[Option]:
        """Every way to seat the freed duties in the opened boxes."""
        options, freed = [], set(self.freed)
        for duty in self.freed:
            day = self._problem.duties[duty].day
            boxes = [box for cell, some in self.cells.items() if cell[1] == day for box in some]
            options += exact_options(self._seating, duty, boxes, freed) + self._elsewhere(duty)
            if self._seating.box[duty] is None:
                options.append(stranded_option(self._seating, duty))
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
        spans = [span(self._seating.hold(duty)) for duty in self._seating.residents[day, box]]
        return any(first & second for first, second in combinations(spans, 2))

    def _present(self, duty: int, places: dict[int, list[Place]]) -> Option:
        box, day = self._seating.box[duty], self._problem.duties[duty].day
        if box is None:
            return stranded_option(self._seating, duty)
        boxes = next(boxes for _, boxes in places[day] if box in boxes)
        return Option(duty, boxes, self._seating.consultations[duty])

    def _rank(self, duty: int, places: list[Place]) -> list[tuple[float, Option]]:
        patterns, top_rate = self._regrets.patterns(duty), self._problem.top_rate
        scores = self._regrets.of_patterns(duty, np.array([group for group, _ in places]))
        scores[patterns.at_ends :, [len(boxes) > 1 for _, boxes in places]] = np.inf
        scores += self._noise(scores.shape) + 0.05 * top_rate * patterns.procedures[:, None]
        best = np.argsort(scores, axis=None, kind="stable")[:40]
        rows, columns = np.unravel_index(best, scores.shape)
        # A rising handicap shares the budget out among the duties.
        ranked = scores[rows, columns] + 0.05 * top_rate * np.arange(len(best))
        if self._seating.box[duty] is None:
            ranked -= ranked[0] if np.isfinite(ranked[0]) else 0
        return [
            (score, Option(duty, places[column][1] * bool(mask), mask))
            for score, row, column in zip(ranked, rows, columns, strict=True)
            if np.isfinite(score)
            for mask in [patterns.consultations[row]]
        ]

    def _elsewhere(self, duty: int) -> list[Option]:
        """A gap that the duty fits into, in a box that was not opened."""
        problem, details = self._problem, self._problem.duties[duty]
        regrets = self._regrets.of_classes(duty)
        regrets = regrets + self._noise(len(regrets))
        ignored = {*self.freed}
        for group in np.argsort(regrets, kind="stable")[:8].tolist():
            if np.isfinite(regrets[group]) and (group, details.day) not in self.cells:
                rooms = {
                    b: self._seating.room_for(duty, b, ignored) for b in problem.classes[group]
                }
                box = max(rooms, key=lambda box: rooms[box].bit_count())
                if rooms[box] and details.allows(rooms[box]):
                    return [Option(duty, (box,), rooms[box])]
        return []

    def _other_days(self) -> list[Option]:
        """The freed doctors' other days keep their boxes, but give and take procedures."""
        problem, seating = self._problem, self._seating
        doctors = sorted({problem.duties[duty].doctor for duty in self.freed})
        others = [
            duty
            for doctor in doctors
            for duty in problem.duties_of[doctor]
            if problem.duties[duty].flexible and duty not in self.freed
        ]
        options = []
        for duty in others:
            box, present = seating.box[duty], seating.consultations[duty]
            if box is None:
                options.append(Option(duty, (), present))
                options += [] if present else self._elsewhere(duty)
            else:
                widest = seating.room_for(duty, box)
                options.append(Option(duty, (box,), widest))
                options += [Option(duty, (box,), present)] * (widest != present)
        return options
