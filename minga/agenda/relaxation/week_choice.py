"""Spreads each doctor's procedure blocks over their week, given what each day would be worth."""

import numpy as np

from minga.agenda.problem import AgendaProblem, Floats, Ints


class WeekChoice:
    """A knapsack over the days of each doctor's period [4.3], solved for all at once."""

    def __init__(self, problem: AgendaProblem, most_in_a_day: int) -> None:
        weeks = problem.periods
        self._idle = len(problem.doctor_days)
        days = max(map(len, weeks))
        self._doctor_days = np.array([week + [self._idle] * (days - len(week)) for week in weeks]).T
        self._doctors = np.arange(len(weeks))
        self._required = np.array([problem.procedures(period) for period in range(len(weeks))])
        self._today = np.arange(most_in_a_day + 1)
        self._totals = np.arange(self._required.max() + 1)

    def best(self, day_values: Floats) -> tuple[Floats, Ints]:
        """Find the value of each doctor's best week, and each doctor-day's procedures in it.

        `day_values` is indexed by doctor-day and number of procedures.
        """
        days = self._by_day(day_values)
        weeks = self._accumulate(days)
        left = self._required.copy()
        procedures = np.zeros(self._idle + 1, dtype=np.int64)
        for day in range(len(days) - 1, -1, -1):
            taken = (self._remaining(weeks[day], left) + days[day]).argmax(axis=1)
            procedures[self._doctor_days[day]] = taken
            left -= taken
        return weeks[-1][self._doctors, self._required], procedures[:-1]

    def rest(self, day_values: Floats) -> Floats:
        """Find the best value of the doctor's other days, by doctor-day and its procedures."""
        days = self._by_day(day_values)
        rest = np.empty((self._idle + 1, len(self._today)))
        for day in range(len(days)):
            others = self._accumulate(np.delete(days, day, axis=0))[-1]
            rest[self._doctor_days[day]] = self._remaining(others, self._required)
        return rest[:-1]

    def _by_day(self, day_values: Floats) -> Floats:
        idle = np.where(self._today == 0, 0, -np.inf)
        days: Floats = np.vstack([day_values, idle])[self._doctor_days]
        return days

    def _accumulate(self, days: Floats) -> list[Floats]:
        """Find the best value after each day, by doctor and procedures so far.

        The last column is impossible, and stands for every negative count.
        """
        week = np.full((len(self._doctors), len(self._totals) + 1), -np.inf)
        week[:, 0] = 0
        earlier = np.maximum(self._totals - self._today[:, None], -1)
        weeks = [week]
        for day in days:
            week = np.full_like(week, -np.inf)
            week[:, :-1] = (weeks[-1][:, earlier] + day[:, :, None]).max(axis=1)
            weeks.append(week)
        return weeks

    def _remaining(self, week: Floats, left: Ints) -> Floats:
        remaining: Floats = week[
            self._doctors[:, None], np.maximum(left[:, None] - self._today, -1)
        ]
        return remaining
