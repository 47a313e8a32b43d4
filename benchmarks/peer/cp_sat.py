"""The agenda as a CP-SAT model. It runs in an environment of its own, and imports nothing of Minga.

It reads a problem and a time limit as JSON, and prints the best seats and the bound.
"""

import json
import sys
from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

WORKERS = 2
SCALE = 1000
"""CP-SAT counts in whole numbers, so values are in thousandths."""


class AgendaModel:
    """Gives each doctor-day a class of boxes, a box's number in it, and its procedures' times.

    Boxes are numbers and not choices, so that a class's symmetry adds no variables. Holds are
    rectangles of time and box that may not overlap. Each class's capacity is stated again in linear
    constraints, for the bound.
    """

    def __init__(self, problem: dict[str, Any]) -> None:
        self.model, self._setup = cp_model.CpModel(), problem["setup"]
        self._classes: list[list[int]] = problem["classes"]
        self._order = [box for boxes in self._classes for box in boxes]
        self._rectangles: dict[int, list[tuple[Any, Any]]] = defaultdict(list)
        self._holders: dict[tuple[int, int, int], list[Any]] = defaultdict(list)
        self._procedures: dict[int, list[Any]] = defaultdict(list)
        self._values: list[Any] = []
        self._seats = [self._add_doctor_day(row) for row in problem["rows"]]
        for period, blocks in self._procedures.items():
            self.model.add(sum(blocks) == problem["procedures"][period])
        for rectangles in self._rectangles.values():
            self.model.add_no_overlap_2d(*zip(*rectangles, strict=True))
        for (_, number, _), holders in self._holders.items():
            if len(holders) > len(self._classes[number]):
                self.model.add(sum(holders) <= len(self._classes[number]))
        self.model.maximize(sum(self._values))

    def _add_doctor_day(self, row: dict[str, Any]) -> tuple[Any, dict[int, Any]]:
        """Add a doctor-day, and return its box and, by block, whether it is a consultation."""
        rates = {n: round(SCALE * rate) for n, rate in enumerate(row["rates"]) if rate is not None}
        hinted = row["box"] if row["box"] is not None else self._classes[next(iter(rates))][0]
        box = self._integer(len(self._order) - 1, self._order.index(hinted))
        takes = {n: self._boolean(hinted in self._classes[n]) for n in rates}
        self.model.add_exactly_one(takes.values())
        first = {n: self._order.index(self._classes[n][0]) for n in rates}
        self.model.add(box >= sum(first[n] * takes[n] for n in rates))
        self.model.add(box < sum((first[n] + len(self._classes[n])) * takes[n] for n in rates))
        consults = {b: self._boolean(b in row["consultations"]) for b in row["flexible"]}
        self._procedures[row["period"]] += [1 - consult for consult in consults.values()]
        self._add_value(row, rates, takes, consults, hinted)
        self._add_holds(row, rates, takes, consults, box, hinted)
        return box, consults

    def _add_value(
        self, row: dict[str, Any], rates: dict[int, int], takes: Any, consults: Any, hinted: int
    ) -> None:
        """Value all of a day's blocks, less its procedures at the rate of its class."""
        self._values += [rate * len(row["blocks"]) * takes[n] for n, rate in rates.items()]
        lost = []
        for rate in sorted(set(rates.values())) if consults else ():
            alike = [n for n in rates if rates[n] == rate]
            here = any(hinted in self._classes[n] for n in alike)
            count = here * (len(row["blocks"]) - len(row["consultations"]))
            lost.append(self._integer(row["most_procedures"], count))
            self.model.add(lost[-1] <= row["most_procedures"] * sum(takes[n] for n in alike))
            self._values.append(-rate * lost[-1])
        self.model.add(sum(lost) == len(consults) - sum(consults.values()))

    def _add_holds(
        self,
        row: dict[str, Any],
        rates: dict[int, int],
        takes: Any,
        consults: Any,
        box: Any,
        hinted: int,
    ) -> None:
        """Hold the box in each consultation, and for the setup after it."""
        model, day, steps = self.model, row["day"], range(self._setup + 1)
        sure = {b + step for b in row["blocks"] if b not in consults for step in steps}
        place = model.new_fixed_size_interval_var(box, 1, "")
        for start in sorted(b for b in sure if b - 1 not in sure):
            end = min(b for b in sure if b >= start and b + 1 not in sure) + 1
            time = model.new_fixed_size_interval_var(start, end - start, "")
            self._rectangles[day].append((time, place))
        for number, block in ((n, b) for n in rates for b in sorted(sure)):
            self._holders[day, number, block].append(takes[number])
        # Holds that procedures may release count towards the capacity of the best classes alone.
        best = [n for n in rates if rates[n] == max(rates.values())]
        for block in sorted({b + step for b in consults for step in steps} - sure):
            causes = [block - step for step in steps if block - step in consults]
            was_held = any(b in row["consultations"] for b in causes)
            held = self._boolean(was_held)
            model.add_max_equality(held, [consults[b] for b in causes])
            time = model.new_optional_fixed_size_interval_var(block, 1, held, "")
            self._rectangles[day].append((time, place))
            there = {n: self._boolean(was_held and hinted in self._classes[n]) for n in best}
            for number in best:
                model.add(there[number] >= takes[number] + held - 1)
                self._holders[day, number, block].append(there[number])

    def _boolean(self, hint: bool) -> Any:
        variable = self.model.new_bool_var("")
        self.model.add_hint(variable, hint)
        return variable

    def _integer(self, most: int, hint: int) -> Any:
        variable = self.model.new_int_var(0, most, "")
        self.model.add_hint(variable, hint)
        return variable

    def solve(self, seconds: float) -> dict[str, Any]:
        """Search for this long, and return the bound, and each doctor-day's box and procedures."""
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, WORKERS
        # Probing and the search for symmetries would take most of so short a time.
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
        # One worker keeps the whole linear relaxation, for the bound. The other searches nearby.
        solver.parameters.subsolvers.append("max_lp")
        solver.parameters.add_lp_constraints_lazily = False
        solver.parameters.root_lp_iterations = 100_000
        if solver.solve(self.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return {"bound": None, "seats": None}
        seats = [
            (self._order[solver.value(box)], [b for b in consults if not solver.value(consults[b])])
            for box, consults in self._seats
        ]
        return {"bound": solver.best_objective_bound / SCALE, "seats": seats}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    agenda = AgendaModel(request["problem"])
    json.dump([agenda.solve(seconds) for seconds in request["seconds"]], sys.stdout)
