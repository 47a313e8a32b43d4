"""Frees a few duties around a trouble, and solves for the least upset."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from minga.agenda.options import Option, stranded_option
from minga.agenda.search import solve_and_apply
from minga.agenda.state import Seating
from minga.params import SolverName
from minga.repair.habits import Habits
from minga.repair.model import RepairModel
from minga.seating.problem import FORBIDDEN
from minga.solvers.engine import FREE_CPLEX_LIMIT, Limits

GAPS = 3
"""How many boxes with room, besides the opened ones, a freed duty is offered in each way."""


class Mender:
    def __init__(self, seating: Seating, habits: Habits, solver: SolverName) -> None:
        self.seating, self.mips = seating, 0
        self._problem, self._habits, self._solver = seating.problem, habits, solver

    def mend(self, targets: Sequence[int], boxes: Iterable[int | None] = ()) -> None:
        """Free the targets, which share a day, and whoever is in these boxes on that day."""
        problem, seating = self._problem, self.seating
        day = problem.duties[targets[0]].day
        opened = sorted({box for box in boxes if box is not None})
        freed = {*targets, *(duty for box in opened for duty in seating.residents[day, box])}
        doctors = {problem.duties[duty].doctor for duty in freed}
        others = {d for doctor in doctors for d in problem.duties_of[doctor]} - freed
        plain = [o for duty in sorted(freed) for o in self._around_others(duty, gaps=True)]
        for duty in sorted(others):
            loose = duty not in self._habits.protected or seating.box[duty] is None
            if loose or problem.duties[duty].flexible:
                plain += self._around_others(duty, gaps=loose)
        pairs = list(product(sorted(freed), opened))
        likeliest = [
            (duty, box)
            for duty, box in pairs
            if duty == targets[0] or box in (seating.box[duty], self._habits.home(duty))
        ]
        # Procedures are placed block by block for as many pairs as the size limit allows.
        for exact in (pairs, likeliest, []):
            options = plain + [o for p in pairs for o in self._in_box(*p, freed, p in exact)]
            if 3 * sum(option.optional.bit_count() for option in options) > FREE_CPLEX_LIMIT:
                continue
            if self.solve(options, FREE_CPLEX_LIMIT, self._solver, Limits(200)):
                return

    def everything(self) -> list[Option]:
        """Every way to seat every duty."""
        duties, boxes = range(len(self._problem.duties)), range(len(self._problem.hospital.boxes))
        options = [o for duty in duties for o in self._around_others(duty, gaps=False)]
        return options + [
            o for d in duties for b in boxes for o in self._in_box(d, b, duties, True)
        ]

    def solve(self, options: list[Option], most: int, solver: SolverName, limits: Limits) -> bool:
        """False if the MIP would be larger than `most`."""
        model = RepairModel(self.seating, list(dict.fromkeys(options)), solver, self._habits)
        if fits := model.size <= most:
            self.mips += 1
            solve_and_apply(model, self.seating, limits)
        model.close()
        return fits

    def _in_box(self, duty: int, box: int, freed: Iterable[int], exact: bool) -> list[Option]:
        """With the old procedure times; and with any others that leave a consultation."""
        details, options = self._problem.duties[duty], []
        if self._problem.rate(duty, box) == FORBIDDEN:
            return []
        room = self.seating.room_for(duty, box, freed)
        times = self._usual_times(duty)
        if times and not times & ~room:
            options.append(Option(duty, (box,), times, leeway=0))
        if details.flexible and room and details.allows(room):
            optional = room & details.flexible if exact else 0
            options.append(Option(duty, (box,), room, optional, room.bit_count() - 1))
        return options

    def _around_others(self, duty: int, gaps: bool) -> list[Option]:
        """The options that disturb nobody: as it is, in its present or old box, or in a gap."""
        seating, details = self.seating, self._problem.duties[duty]
        box, present = seating.sitting(duty)
        stranded = box is None and present
        options = [
            stranded_option(seating, duty)
            if stranded
            else Option(duty, () if box is None else (box,), present, leeway=0)
        ]
        options += [Option(duty, (), 0, leeway=0)] * details.allows(0)
        boxes = [box, self._habits.home(duty), *(self._gaps(duty) if gaps else ())]
        return options + [
            o for b in boxes if b is not None for o in self._in_box(duty, b, (), False)
        ]

    def _gaps(self, duty: int) -> list[int]:
        """The best boxes that have room for the usual times, and for any others."""
        problem, details, times = self._problem, self._problem.duties[duty], self._usual_times(duty)
        usual: list[int] = []
        other: list[tuple[float, int]] = []
        for group in np.argsort(-problem.rates[duty], kind="stable").tolist():
            rate = problem.rates[duty, group]
            if rate == FORBIDDEN or len(usual) >= 2 * GAPS:
                break
            for box in problem.classes[group]:
                room = self.seating.room_for(duty, box)
                if not times & ~room:
                    usual.append(box)
                if room and details.allows(room):
                    other.append((-rate * room.bit_count(), box))
        return usual[:GAPS] + [box for _, box in sorted(other)[:GAPS]]

    def _usual_times(self, duty: int) -> int:
        if duty in self._habits.protected:
            return self._habits.before[duty][1]
        return self.seating.consultations[duty]
