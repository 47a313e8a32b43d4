"""Stage two as the thesis prints it [5.12–5.20], on HiGHS: the baseline of the speed benchmark.

Variables exist only where the doctor is available and the box permitted, which is what 5.15 and
5.16 come to. The matrix is passed to HiGHS directly, and building it is not timed.
"""

import math
import multiprocessing
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

import highspy
import numpy as np

from minga.domain import blocks_of
from minga.schedule import FORBIDDEN, Schedule


@dataclass(frozen=True)
class Progress:
    """A solver's best value and bound, some seconds after it began."""

    seconds: float
    value: float
    bound: float = math.inf

    @property
    def gap(self) -> float:
        """How far the value is below the bound, as a share of the bound."""
        return 1 - self.value / self.bound


class PrintedModel:
    """The thesis's stage-two MIP as a matrix, with a seating as its starting solution."""

    def __init__(self, start: Schedule) -> None:
        self.costs: list[float] = []
        self.start: list[float] = []
        self.rows: list[tuple[Sequence[int], Sequence[float], float, float]] = []
        problem = start.problem
        users: dict[tuple[int, int, int], dict[int, int]] = defaultdict(dict)
        procedures: dict[int, list[int]] = defaultdict(list)
        for index, doctor_day in enumerate(problem.doctor_days):
            blocks, consults = blocks_of(doctor_day.blocks), blocks_of(start.consultations(index))
            in_block: dict[int, list[int]] = {block: [] for block in blocks}
            in_boxes = []
            for box in range(len(problem.hospital.boxes)):
                if (rate := problem.rate(index, box)) > FORBIDDEN:
                    here = start.box(index) == box
                    day = [self._binary(rate, here and block in consults) for block in blocks]
                    in_boxes.append(self._binary(0, here))
                    factors = [1] * len(day) + [-len(day)]
                    self.rows.append(([*day, in_boxes[-1]], factors, -math.inf, 0))  # 5.19
                    for block, column in zip(blocks, day, strict=True):
                        in_block[block].append(column)
                        users[box, doctor_day.day, block][index] = column
            self._sum(in_boxes, -math.inf, 1)  # 5.18
            for block in blocks_of(doctor_day.flexible):
                procedures[doctor_day.doctor].append(self._binary(0, block not in consults))
                in_block[block].append(procedures[doctor_day.doctor][-1])
            for columns in in_block.values():
                self._sum(columns, 1, 1)  # 5.12
        for doctor, columns in procedures.items():
            self._sum(columns, problem.procedures(doctor), problem.procedures(doctor))  # 5.14
        for (box, weekday, block), now in users.items():
            self._sum(list(now.values()), -math.inf, 1)  # 5.13
            for later in range(block + 1, block + 1 + problem.setup):
                after = users.get((box, weekday, later), {})
                for index, column in now.items():
                    if others := [c for other, c in after.items() if other != index]:
                        self._sum([column, *others], -math.inf, 1)  # 5.17

    def _binary(self, cost: float, start: bool) -> int:
        self.costs.append(cost)
        self.start.append(float(start))
        return len(self.costs) - 1

    def _sum(self, columns: list[int], lower: float, upper: float) -> None:
        self.rows.append((columns, [1] * len(columns), lower, upper))

    def load(self, presolve: bool) -> Any:
        """Pass the model and its starting solution to a new HiGHS, and return that."""
        count, (columns, factors, lower, upper) = len(self.costs), zip(*self.rows, strict=True)
        everything = np.arange(count, dtype=np.int32)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        indices, values = np.concatenate(columns).astype(np.int32), np.concatenate(factors)
        highs = highspy.Highs()
        statuses = [
            highs.setOptionValue("log_to_console", False),
            highs.setOptionValue("threads", 1),
            highs.setOptionValue("presolve", "on" if presolve else "off"),
            highs.addVars(count, np.zeros(count), np.ones(count)),
            highs.changeColsCost(count, everything, np.array(self.costs)),
            highs.changeColsIntegrality(count, everything, np.ones(count, dtype=np.uint8)),
            highs.changeObjectiveSense(highspy.ObjSense.kMaximize),
            highs.addRows(len(lower), lower, upper, len(indices), starts[:-1], indices, values),
            highs.setSolution(count, everything, np.array(self.start)),
        ]
        if highspy.HighsStatus.kError in statuses:
            raise RuntimeError("HiGHS refused the printed model")
        return highs


def solve_printed(
    start: Schedule, presolve: bool, gap: float, seconds: float
) -> tuple[list[Progress], str]:
    """Run HiGHS on the printed model until it proves this gap or `seconds` have passed.

    Returns its progress, and the model's size in words.
    """
    receiver, sender = multiprocessing.Pipe(duplex=False)
    context = multiprocessing.get_context("spawn")
    child = context.Process(target=_solve, args=(start, presolve, sender), daemon=True)
    child.start()
    try:
        sender.close()
        size, began = receiver.recv(), time.perf_counter()
        progress = [Progress(0, start.value())]
        while progress[-1].gap > gap and progress[-1].seconds < seconds:
            value, bound = progress[-1].value, progress[-1].bound
            if receiver.poll(max(began + seconds - time.perf_counter(), 0.01)):
                found, proved = receiver.recv()
                value, bound = max(value, found), min(bound, proved)
            progress.append(Progress(time.perf_counter() - began, value, bound))
        return progress, size
    finally:
        child.kill()  # HiGHS does not look at its time limit all through presolve.
        child.join()


def _solve(start: Schedule, presolve: bool, sender: Connection) -> None:
    highs = PrintedModel(start).load(presolve)

    def send_progress(event: Any) -> None:
        value, bound = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
        sender.send((value if math.isfinite(value) else 0, bound if bound > 0 else math.inf))

    highs.cbMipImprovingSolution.subscribe(send_progress)
    highs.cbMipLogging.subscribe(send_progress)
    sender.send(
        f"{highs.getNumCol():,} variables, {highs.getNumRow():,} constraints and "
        f"{highs.getNumNz():,} nonzeros"
    )
    highs.run()
    sender.send((highs.getInfo().objective_function_value, highs.getInfo().mip_dual_bound))
