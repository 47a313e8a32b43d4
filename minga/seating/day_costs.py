"""The cheapest way through a day in a priced box, for each number of procedure blocks.

One dynamic program runs over many (duty, class) pairs at once. Its state is the number of
procedures so far, and the blocks since the last consultation: 0 while consulting, up to `setup`
while the box is still held, and `setup + 1` once it is free. Procedures may fall anywhere.
"""

import numpy as np
from numpy.typing import NDArray

from minga.seating.blocks import as_rows, blocks_of
from minga.seating.problem import Floats, Ints, Problem


class Timetable:
    """Every duty as a column of steps that begins at its first block."""

    def __init__(self, problem: Problem) -> None:
        duties = problem.duties
        self.setup = problem.setup
        self.first = np.array([blocks_of(duty.blocks)[0] for duty in duties])
        self.steps = np.array([duty.blocks.bit_length() for duty in duties]) - self.first
        self.steps += self.setup
        self.day = np.array([duty.day for duty in duties])
        self.length = np.array([duty.length for duty in duties])
        self.most_procedures = max(duty.most_procedures for duty in duties)
        self.longest = int(self.steps.max())
        shifted = [
            (d.blocks >> int(f), d.flexible >> int(f))
            for d, f in zip(duties, self.first, strict=True)
        ]
        self.available = as_rows((blocks for blocks, _ in shifted), self.longest).T.astype(bool)
        self.flexible = as_rows((blocks for _, blocks in shifted), self.longest).T.astype(bool)


class DayCosts:
    """The program for a list of pairs, which must come with the longest days first."""

    def __init__(self, timetable: Timetable, duties: Ints, classes: Ints, width: int) -> None:
        self.timetable = timetable
        steps = np.arange(timetable.longest)[:, None]
        blocks = np.minimum(timetable.first[duties] + steps, width - 1)
        self.cells = (classes * 7 + timetable.day[duties]) * width + blocks
        """By step and pair: where the price stands in the flattened prices."""
        self._running = (timetable.steps[duties] > steps).sum(axis=1)
        self._available = timetable.available[:, duties]
        self._no_consultation = np.where(self._available, 0, np.inf)
        self._no_procedure = np.where(timetable.flexible[:, duties], 0, np.inf)
        self._states: list[Floats] = []

    def solve(self, prices: Floats) -> Floats:
        """The least price of the blocks held, by number of procedures and pair."""
        free = self.timetable.setup + 1
        paid = prices.ravel()[self.cells]
        state = np.full((free + 1, self.timetable.most_procedures + 1, paid.shape[1]), np.inf)
        state[free, 0] = 0
        costs = np.empty(state.shape[1:])
        self._states = [state]
        for step, running in enumerate(self._running):
            costs[:, running : state.shape[2]] = state[:, :, running:].min(axis=0)
            before, price = state[:, :, :running], paid[step, :running]
            state = np.empty_like(before)
            state[0] = before.min(axis=0) + (price + self._no_consultation[step, :running])
            state[1:free] = before[: free - 1] + price
            state[free] = np.minimum(before[free - 1], before[free])
            # Not consulting in an available block is a procedure.
            available = self._available[step, :running]
            counted = state[1:, :-1] + self._no_procedure[step, :running]
            np.copyto(state[1:, 1:], counted, where=available)
            state[1:, 0, available] = np.inf
            self._states.append(state)
        costs[:, : state.shape[2]] = state.min(axis=0)
        return costs

    def trace(self, pairs: Ints, procedures: Ints) -> NDArray[np.bool_]:
        """By step, whether each of these pairs, in rising order, holds its box at least cost."""
        free = self.timetable.setup + 1
        held = np.zeros((self.timetable.longest, len(pairs)), dtype=bool)
        left, age = procedures.copy(), np.zeros(len(pairs), dtype=np.int64)
        for step in range(self.timetable.longest - 1, -1, -1):
            count = int(np.searchsorted(pairs, self._running[step]))
            costs = self._states[step + 1][:, left[:count], pairs[:count]]
            after = age[:count]
            # A pair whose day ends here starts with age 0, which any state may precede.
            from_free = free - (costs[free - 1] < costs[free])
            now = np.where(
                after == 0, costs.argmin(axis=0), np.where(after == free, from_free, after - 1)
            )
            held[step, :count] = now < free
            left[:count] -= (now > 0) & self._available[step, pairs[:count]]
            age[:count] = now
        return held
