"""Finds each doctor's best week at given prices of the boxes. This is pricing's compiled kernel.

A dynamic program finds the cheapest way through a day in a class, for each number of procedures.
Its state is the procedures so far, and the blocks since the last consultation: 0 while consulting,
up to `setup` while the box is still held, and `setup + 1` once it is free. A knapsack then spreads
the procedures over the days of the doctor's period [4.3].
"""

from typing import NamedTuple

import numpy as np

from minga.schedule import Floats, Ints
from minga.solvers import Kernel

AWAY, FIXED, FLEXIBLE = 0, 1, 2
"""A step is outside the doctor's hours, must be a consultation, or may be a procedure."""


class Days(NamedTuple):
    """Every doctor-day as a row of steps that begins at its first block."""

    day: Ints
    first: Ints
    steps: Ints
    length: Ints
    most_procedures: Ints
    kinds: Ints
    """By doctor-day and step: AWAY, FIXED or FLEXIBLE."""
    loads: Floats
    """By doctor-day, set of dates and step: how much of a box a hold takes."""
    rates: Floats
    ranked: Ints
    """By doctor-day: the classes by falling rate, with the class of no box among them."""


class Weeks(NamedTuple):
    """The results, by period or doctor-day."""

    best: Floats
    rest: Floats
    classes: Ints
    """By doctor-day and number of procedures: its best class. The next search tries these first."""
    demand: Floats
    """The boxes that the best weeks hold, in the shape of the prices."""


@Kernel
def find_best_weeks(
    days: Days,
    periods: Ints,
    required: Ints,
    prices: Floats,
    setup: int,
    most_classes: int,
    with_rest: bool,
    out: Weeks,
) -> bool:
    """Fill `out`, and tell whether it is exact, although each day tried only `most_classes`.

    `periods` has a row of doctor-days for each period, padded with -1, and `required` its number of
    procedures. `prices` go by class, day, set of dates and block.
    """
    counts, longest = out.classes.shape[1], days.kinds.shape[1]
    table = np.empty((longest + 1, setup + 2, counts))
    values = np.empty((periods.shape[1], counts))
    sums = np.empty((periods.shape[1] + 1, counts * periods.shape[1]))
    exact = True
    for period in range(len(periods)):
        size, left = 0, required[period]
        while size < periods.shape[1] and periods[period, size] >= 0:
            d = periods[period, size]
            exact &= _value_day(days, d, prices, most_classes, table, values, size, out.classes)
            size += 1
        for skipped in range(size if with_rest else 0):
            _spread(values, size, skipped, left, sums)
            for count in range(counts):
                rest = sums[size, left - count] if count <= left else -np.inf
                out.rest[periods[period, skipped], count] = rest
        _spread(values, size, size, left, sums)
        out.best[period] = sums[size, left]
        for position in range(size - 1, -1, -1):
            d, taken = periods[period, position], 0
            while taken < min(left, counts - 1) and (
                sums[position, left - taken] + values[position, taken] < sums[position + 1, left]
            ):
                taken += 1
            left -= taken
            _cost_day(days, d, out.classes[d, taken], taken, prices, table)
            _add_holds(days, d, out.classes[d, taken], taken, table, out.demand)
    return exact


def _value_day(
    days: Days,
    d: int,
    prices: Floats,
    most_classes: int,
    table: Floats,
    values: Floats,
    row: int,
    classes: Ints,
) -> bool:
    """Put a doctor-day's best net value, for each number of procedures, in a row of `values`.

    It tells whether it could rule out every class that it did not try.
    """
    most, length, last_best = days.most_procedures[d], days.length[d], classes[d, 0]
    for count in range(values.shape[1]):
        values[row, count] = -np.inf
    for rank in range(-1, days.ranked.shape[1]):
        box_class = last_best if rank < 0 else days.ranked[d, rank]
        rate, promising = days.rates[d, box_class], False
        for count in range(most + 1):
            promising |= rate * (length - count) > values[row, count]
        if not promising:  # Even free of charge it gains nothing, and nor do those that follow.
            return True
        if rank == most_classes:
            return False
        if rank < 0 or box_class != last_best:
            _cost_day(days, d, box_class, most, prices, table)
            for count in range(most + 1):
                cheapest = table[days.steps[d], _cheapest(table, days.steps[d], count), count]
                if rate * (length - count) - cheapest > values[row, count]:
                    values[row, count] = rate * (length - count) - cheapest
                    classes[d, count] = box_class
    return True


def _cost_day(days: Days, d: int, box_class: int, most: int, prices: Floats, table: Floats) -> None:
    """Fill the dynamic program's table, by step and state, for up to `most` procedures."""
    free, day, first = table.shape[1] - 1, days.day[d], days.first[d]
    for count in range(most + 1):
        for age in range(free + 1):
            table[0, age, count] = 0.0 if age == free and count == 0 else np.inf
    for step in range(days.steps[d]):
        price, kind = 0.0, days.kinds[d, step]
        for dates in range(prices.shape[2]):
            price += prices[box_class, day, dates, first + step] * days.loads[d, dates, step]
        for count in range(most + 1):
            least = table[step, 0, count]
            for age in range(1, free + 1):
                least = min(least, table[step, age, count])
            table[step + 1, 0, count] = np.inf if kind == AWAY else least + price
            # Not consulting in an available block is a procedure.
            before = count if kind == AWAY else count - 1
            if kind == FIXED or before < 0:
                for age in range(1, free + 1):
                    table[step + 1, age, count] = np.inf
            else:
                for age in range(1, free):
                    table[step + 1, age, count] = table[step, age - 1, before] + price
                table[step + 1, free, count] = min(
                    table[step, free - 1, before], table[step, free, before]
                )


def _cheapest(table: Floats, step: int, count: int) -> int:
    """Find the age of the cheapest state at a step, with this many procedures."""
    best = 0
    for age in range(1, table.shape[1]):
        if table[step, age, count] < table[step, best, count]:
            best = age
    return best


def _add_holds(
    days: Days, d: int, box_class: int, count: int, table: Floats, demand: Floats
) -> None:
    """Trace the table's cheapest day back, and add the blocks that it holds to `demand`."""
    free, age = table.shape[1] - 1, _cheapest(table, days.steps[d], count)
    for step in range(days.steps[d] - 1, -1, -1):
        for dates in range(demand.shape[2] if age < free else 0):
            demand[box_class, days.day[d], dates, days.first[d] + step] += days.loads[
                d, dates, step
            ]
        if age == 0:
            age = _cheapest(table, step, count)
        else:
            count -= days.kinds[d, step] != AWAY
            if age < free or table[step, free - 1, count] <= table[step, free, count]:
                age -= 1


def _spread(values: Floats, size: int, skipped: int, required: int, sums: Floats) -> None:
    """Find the best value of the first days, but for one, by their number and their procedures."""
    for total in range(required + 1):
        sums[0, total] = -np.inf if total else 0.0
    for position in range(size):
        for total in range(required + 1):
            best = sums[position, total] if position == skipped else -np.inf
            for count in range(0 if position == skipped else min(total + 1, values.shape[1])):
                best = max(best, sums[position, total - count] + values[position, count])
            sums[position + 1, total] = best
