"""Local search with constraint weights. This is the compiled kernel of `Packing`.

Every doctor-day always has a pool of boxes and a pattern of procedures, and limits may be exceeded.
Each turn takes an exceeded limit, and lets one of those who count towards it choose again. Where
none can gain, the limit's weight rises, until others have to make way.

The limits are numbered: first the costs of shifts, then each period's procedures, then the cells.
A cell is one pool in one block, on one layer of dates.
"""

from typing import Any, NamedTuple

import numpy as np

from minga.schedule import Ints
from minga.solvers import Kernel

Records = Any
"""A numpy record array. tables.py says which fields each one has."""

DAYS_MOVED, BLOCKS_MOVED, UNEVENNESS, SHIFT_COSTS = range(4)
NEVER = 1 << 60
FIRST_WEIGHT = 64
"""Far more than a procedure or a moved day costs by itself, so that those only break ties."""
USERS_TRIED = 5
TURNS_A_DECAY = 500
TURN_WORK = 60
"""Work is counted in cells and patterns looked at, so that it is the same on every machine."""


class PackingArrays(NamedTuple):
    """The problem and the present choices. The search changes them in place."""

    weekdays: Records
    """A doctor's rows on one weekday, which move together."""
    groups: Records
    """Rows that are tied, and so have one pool."""
    rows: Records
    patterns: Records
    holds: Ints
    """The patterns' unbroken holds: a first block, and one past the last."""
    layers: Ints
    """The rows' layers, each as the number of its first cell."""
    members: Ints
    """By layer: how many rows it has, and then these."""
    permitted: Any
    """By group and pool."""
    limits: Records
    exceeded: Ints
    """How many limits are exceeded, and then these."""
    moved: Ints
    """The days moved of each doctor, and then of each specialty."""
    first_cell: int
    width: int


@Kernel
def search(tables: PackingArrays, work: int, random: np.random.Generator, stop: Ints) -> bool:
    """Search until no limit is exceeded, the work is spent or `stop[0]` is set.

    Returns whether no limit is exceeded.
    """
    weekdays, limits, exceeded = tables.weekdays, tables.limits, tables.exceeded
    users = np.empty(len(tables.rows), np.int64)
    sums = np.empty(tables.width + 1, np.int64)
    costs = np.empty((3, 2 * tables.width + 1), np.int64)
    pools = np.empty((len(tables.groups), 2 * tables.width + 1), np.int64)
    exceeded[0] = 0
    for limit in range(len(limits)):
        limits[limit].used, limits[limit].place = 0, 0
        _use(tables, limit, 0)
    for who in range(len(tables.moved)):
        tables.moved[who] = 0
    for weekday in range(len(weekdays)):
        _count(tables, weekday, 1)
    turn = 0
    while exceeded[0] and work > 0 and not stop[0]:
        turn += 1
        limit = exceeded[1 + int(random.random() * exceeded[0])]
        count = _list_users(tables, limit, users)
        work -= TURN_WORK + count
        best, best_gain = -1, -NEVER
        for left in range(count, max(count - USERS_TRIED, 0), -1):
            at = int(random.random() * left)
            weekday, users[at] = users[at], users[left - 1]
            _count(tables, weekday, -1)
            gain = _present_cost(tables, weekday)
            gain -= _cheapest(tables, weekday, sums, costs, pools, random, False)
            _count(tables, weekday, 1)
            work -= weekdays[weekday].work
            if gain > best_gain:
                best, best_gain = weekday, gain
            if gain > 0:
                break
        if best_gain <= 0:
            limits[limit].weight += FIRST_WEIGHT // 2
        if best >= 0:
            _count(tables, best, -1)
            _cheapest(tables, best, sums, costs, pools, random, True)
            _count(tables, best, 1)
        if turn % TURNS_A_DECAY == 0:
            work -= len(limits)
            for other in range(len(limits)):
                limits[other].weight -= (limits[other].weight - FIRST_WEIGHT) // 8
    return not exceeded[0]


def _use(tables: PackingArrays, limit: int, amount: int) -> None:
    """Count an amount towards a limit, and keep the list of those exceeded."""
    record, exceeded = tables.limits[limit], tables.exceeded
    record.used += amount
    if record.used > record.most and not record.place:
        exceeded[0] += 1
        record.place, exceeded[exceeded[0]] = exceeded[0], limit
    elif record.used <= record.most and record.place:
        last = exceeded[exceeded[0]]
        exceeded[record.place], tables.limits[last].place = last, record.place
        record.place = 0
        exceeded[0] -= 1


def _count(tables: PackingArrays, weekday: int, sign: int) -> None:
    """Count a weekday's choices towards the limits, or with a `sign` of -1 take them out."""
    day, moved = tables.weekdays[weekday], tables.moved
    if day.step:
        _use(tables, DAYS_MOVED, sign)
        _use(tables, BLOCKS_MOVED, sign * abs(day.step))
        for who in (day.doctor, day.specialty):
            _use(tables, UNEVENNESS, 2 * sign * moved[who] + 1)
            moved[who] += sign
    for group in range(day.first, day.end):
        tied = tables.groups[group]
        for number in range(tied.first, tied.end):
            row = tables.rows[number]
            pattern = tables.patterns[row.pattern]
            _use(tables, row.period, sign * pattern.procedures)
            for layer in range(row.first_layer, row.end_layer):
                base = tables.layers[layer] + tied.pool * tables.width + day.step
                for hold in range(pattern.first, pattern.end):
                    for cell in range(base + tables.holds[hold, 0], base + tables.holds[hold, 1]):
                        _use(tables, cell, sign)


def _list_users(tables: PackingArrays, limit: int, users: Ints) -> int:
    """List the weekdays that count towards a limit, and return their number."""
    count = 0
    if limit < tables.first_cell:
        for number in range(len(tables.rows)):
            row = tables.rows[number]
            takes = row.period == limit and tables.patterns[row.pattern].procedures > 0
            if takes or (limit < SHIFT_COSTS and tables.weekdays[row.weekday].step != 0):
                users[count], count = row.weekday, count + 1
        return count
    place, block = divmod(limit - tables.first_cell, tables.width)
    layer, pool = divmod(place, tables.permitted.shape[1])
    for member in range(1, 1 + tables.members[layer, 0]):
        row = tables.rows[tables.members[layer, member]]
        if tables.groups[row.group].pool == pool:
            pattern, unmoved = (
                tables.patterns[row.pattern],
                block - tables.weekdays[row.weekday].step,
            )
            for hold in range(pattern.first, pattern.end):
                if tables.holds[hold, 0] <= unmoved < tables.holds[hold, 1]:
                    users[count], count = row.weekday, count + 1
    return count


def _price(tables: PackingArrays, limit: int, amount: int) -> int:
    """Weigh the excess that an amount would add to a limit."""
    record = tables.limits[limit]
    price: int = record.weight * min(amount, max(record.used + amount - record.most, 0))
    return price


def _step_cost(tables: PackingArrays, weekday: int, step: int) -> int:
    day = tables.weekdays[weekday]
    if not step:
        return 0
    uneven = 2 * (tables.moved[day.doctor] + tables.moved[day.specialty] + 1)
    cost = _price(tables, DAYS_MOVED, 1) + _price(tables, BLOCKS_MOVED, abs(step))
    return cost + _price(tables, UNEVENNESS, uneven) + 8 + abs(step)


def _present_cost(tables: PackingArrays, weekday: int) -> int:
    """Weigh the present choices of a weekday that has been taken out."""
    day = tables.weekdays[weekday]
    cost = _step_cost(tables, weekday, day.step)
    for group in range(day.first, day.end):
        tied = tables.groups[group]
        for number in range(tied.first, tied.end):
            row = tables.rows[number]
            pattern = tables.patterns[row.pattern]
            cost += pattern.procedures + _price(tables, row.period, pattern.procedures)
            for layer in range(row.first_layer, row.end_layer):
                base = tables.layers[layer] + tied.pool * tables.width + day.step
                for hold in range(pattern.first, pattern.end):
                    for cell in range(base + tables.holds[hold, 0], base + tables.holds[hold, 1]):
                        cost += _price(tables, cell, 1)
    return cost


def _cheapest(
    tables: PackingArrays,
    weekday: int,
    sums: Ints,
    costs: Ints,
    pools: Ints,
    random: np.random.Generator,
    choose: bool,
) -> int:
    """Weigh the cheapest choices of a weekday that has been taken out, and `choose` them or not."""
    day, count = tables.weekdays[weekday], tables.permitted.shape[1]
    steps = day.latest - day.earliest + 1
    for at in range(steps):
        costs[0, at] = _step_cost(tables, weekday, day.earliest + at)
    for group in range(day.first, day.end):
        tied, offset = tables.groups[group], int(random.random() * count)
        for at in range(steps):
            costs[1, at] = NEVER
        for turn in range(count):
            pool = (turn + offset) % count
            if tables.permitted[group, pool]:
                for at in range(steps):
                    costs[2, at] = 0
                for row in range(tied.first, tied.end):
                    _add_up(tables, row, pool, day.earliest, day.latest, sums)
                    for at in range(steps):
                        costs[2, at] += _best_pattern(tables, row, day.earliest + at, sums, 0)[0]
                for at in range(steps):
                    if costs[2, at] < costs[1, at]:
                        costs[1, at], pools[group, at] = costs[2, at], pool
        for at in range(steps):
            costs[0, at] += costs[1, at]
    best = int(random.random() * steps)
    for at in range(steps):
        if costs[0, at] < costs[0, best]:
            best = at
    if choose:
        day.step = day.earliest + best
        for group in range(day.first, day.end):
            tied = tables.groups[group]
            tied.pool = pools[group, best]
            for row in range(tied.first, tied.end):
                _add_up(tables, row, tied.pool, day.step, day.step, sums)
                ties = int(random.random() * 2)
                tables.rows[row].pattern = _best_pattern(tables, row, day.step, sums, ties)[1]
    least: int = costs[0, best]
    return least


def _add_up(
    tables: PackingArrays, number: int, pool: int, earliest: int, latest: int, sums: Ints
) -> None:
    """Fill `sums` with the running total of what a row would pay for a pool, block by block."""
    row = tables.rows[number]
    sums[row.start + earliest] = 0
    for block in range(row.start + earliest, row.stop + latest):
        total = sums[block]
        for layer in range(row.first_layer, row.end_layer):
            cell = tables.limits[tables.layers[layer] + pool * tables.width + block]
            if cell.used >= cell.most:
                total += cell.weight
        sums[block + 1] = total


def _best_pattern(
    tables: PackingArrays, number: int, step: int, sums: Ints, ties: int
) -> tuple[int, int]:
    """Find a row's cheapest pattern and its cost: the first of equals, or with `ties` the last."""
    row, least, best = tables.rows[number], NEVER, 0
    for at in range(row.first, row.end):
        pattern = tables.patterns[at]
        cost = pattern.procedures + _price(tables, row.period, pattern.procedures)
        if cost > least:  # Later patterns have no fewer procedures.
            break
        for hold in range(pattern.first, pattern.end):
            cost += sums[tables.holds[hold, 1] + step] - sums[tables.holds[hold, 0] + step]
        if cost < least + ties:
            least, best = cost, at
    return least, best
