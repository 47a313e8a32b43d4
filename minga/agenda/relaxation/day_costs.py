"""The cheapest way through a day in a priced box, for each number of procedure blocks.

One dynamic program runs over many (doctor-day, class) pairs at once. Its state is the number of
procedures so far, and the blocks since the last consultation: 0 while consulting, up to `setup`
while the box is still held, and `setup + 1` once it is free. Procedures may fall anywhere.
"""

import numpy as np
from numpy.typing import NDArray

from minga.agenda.doctor_days import shared_setup
from minga.agenda.problem import AgendaProblem, Floats, Ints, as_rows
from minga.domain import blocks_of


class DaySteps:
    """Every doctor-day as a column of steps that begins at its first block."""

    def __init__(self, problem: AgendaProblem) -> None:
        doctor_days = problem.doctor_days
        self.setup = problem.setup
        self.week_length = problem.hospital.week.length
        self.first = np.array([blocks_of(d.blocks)[0] for d in doctor_days])
        self.steps = np.array([d.blocks.bit_length() for d in doctor_days]) - self.first
        self.steps += self.setup
        self.day = np.array([doctor_day.day for doctor_day in doctor_days])
        self.length = np.array([doctor_day.length for doctor_day in doctor_days])
        self.most_procedures = max(doctor_day.most_procedures for doctor_day in doctor_days)
        self.longest = int(self.steps.max())
        shifted = [
            (d.blocks >> int(f), d.flexible >> int(f))
            for d, f in zip(doctor_days, self.first, strict=True)
        ]
        self.available = as_rows((blocks for blocks, _ in shifted), self.longest).T.astype(bool)
        self.flexible = as_rows((blocks for _, blocks in shifted), self.longest).T.astype(bool)
        self.loads: Floats | None = None
        """By set of dates, step and doctor-day: how much of a box a hold takes, if not all."""
        self.weights = problem.date_sets.weights
        if problem.is_dated:
            free = (shared_setup(doctor_days, d, self.setup) for d in range(len(doctor_days)))
            shared = as_rows(
                (
                    f >> int(first) & (1 << self.longest) - 1
                    for f, first in zip(free, self.first, strict=True)
                ),
                self.longest,
            )
            self.loads = (1 - shared.T) * problem.date_sets.loads.T[:, None, :]


class DayCosts:
    """The dynamic program for some (doctor-day, class) pairs, which must come longest day first."""

    def __init__(self, day_steps: DaySteps, doctor_days: Ints, classes: Ints, width: int) -> None:
        self.day_steps = day_steps
        steps = np.arange(day_steps.longest)[:, None]
        blocks = np.minimum(day_steps.first[doctor_days] + steps, width - 1)
        self.price_index = (
            classes * day_steps.week_length + day_steps.day[doctor_days]
        ) * width * day_steps.weights.shape[1] + blocks
        """By step and pair: where the first set of dates has its price in the flattened prices."""
        self._width = width
        self._loads = None if day_steps.loads is None else day_steps.loads[:, :, doctor_days]
        self._running = (day_steps.steps[doctor_days] > steps).sum(axis=1)
        self._available = day_steps.available[:, doctor_days]
        self._no_consultation = np.where(self._available, 0, np.inf)
        self._no_procedure = np.where(day_steps.flexible[:, doctor_days], 0, np.inf)
        self._states: list[Floats] = []

    def solve(self, prices: Floats) -> Floats:
        """Find the least price of the blocks held, by number of procedures and pair."""
        free = self.day_steps.setup + 1
        paid = self._paid(prices)
        state = np.full((free + 1, self.day_steps.most_procedures + 1, paid.shape[1]), np.inf)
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

    def demand(self, pairs: Ints, procedures: Ints, size: int) -> NDArray[np.number]:
        """Count the boxes that these pairs hold in the last solution, as flattened prices run."""
        held = self._trace(pairs, procedures)
        places = self.price_index[:, pairs][held]
        if self._loads is None:
            return np.bincount(places, minlength=size)
        counts = (
            np.bincount(places + number * self._width, loads[:, pairs][held], size)
            for number, loads in enumerate(self._loads)
        )
        return sum(counts, np.zeros(size))

    def _paid(self, prices: Floats) -> Floats:
        """Give the price of holding a box, by step and pair, over all of the pair's dates."""
        if self._loads is None:
            paid: Floats = prices.ravel()[self.price_index]
            return paid
        weighted = (prices * np.repeat(self.day_steps.weights, self._width, axis=1)).ravel()
        parts = (
            weighted[number * self._width :][self.price_index] * loads
            for number, loads in enumerate(self._loads)
        )
        return sum(parts, np.zeros(self.price_index.shape))

    def _trace(self, pairs: Ints, procedures: Ints) -> NDArray[np.bool_]:
        """Trace the last solution back: by step, whether each of these pairs holds its box.

        The pairs must come in rising order.
        """
        free = self.day_steps.setup + 1
        held = np.zeros((self.day_steps.longest, len(pairs)), dtype=bool)
        left, age = procedures.copy(), np.zeros(len(pairs), dtype=np.int64)
        for step in range(self.day_steps.longest - 1, -1, -1):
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
