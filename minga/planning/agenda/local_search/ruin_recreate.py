"""Ruin and recreate under simulated annealing. This is the local search's compiled kernel.

A move forces a doctor-day, or a doctor's whole week, into a box. It frees whoever is in the way,
and some of their neighbours, and gives each the best seat that is left.

A doctor-day keeps those of its blocks that its box has room for. The others are procedures, and the
procedures that its period has left over count where a consultation is worth least.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from minga.schedule import Floats, Ints
from minga.solvers import Kernel

Records = Any
"""A numpy record array. records.py says what each field holds."""

NONE = -1
SEAT, VALUE, ONE_BOX, REGAIN = 0, 1, 2, 3
"""The aims: a box for everyone, the most value, the most doctors in one box, or the most value with
enough doctors in one box."""
WORTH_OF_MORE = 0.05
"""Once enough doctors are in one box, each further one is worth this share of the others."""
BOXES_IN_VIEW = 100
"""Having found some seat, a doctor-day looks at no more boxes than these."""
NEARBY, MOVES_PER_DOCTOR_DAY = 600, 8
"""On a campus, moves are drawn from this many of the movable, which fit the processor's cache. That
stretch slides on by one after so many moves."""
EARLY_PROCEDURES = 0.15
"""How often a doctor-day gives up blocks at one end before it must, to leave room for others."""


class SearchTables(NamedTuple):
    """The problem and the seating. The search changes the records in place."""

    days: Records
    slots: Records
    periods: Records
    doctors: Records
    rates: Floats
    """By doctor-day and class, as shares of the top rate. All values here are in that unit."""
    ranked: Ints
    """By doctor-day: the classes by falling rate, up to one that stands for no box."""
    boxes: Ints
    """By class: its boxes, and in the last column their number."""
    movable: Ints
    """The doctor-days that may move. On a campus, those who want the same boxes come together."""
    setup: int
    dated: bool
    retime: bool
    stranded_rate: float


class Strategy(NamedTuple):
    """What a search is after, and how it goes about it."""

    aim: int
    heat: float
    """The first temperature. It falls evenly to zero."""
    one_box_worth: float
    """The value that the annealing gives for one point of the one-box score."""
    noise: float
    whole_week: float
    """How often a move takes all of a doctor's days."""
    best_classes: float
    """How often it aims at one of the doctor's best classes, and not at another day's box."""
    more: float
    """How often it frees one more neighbour, again and again."""
    share: float = 0.0
    """For ONE_BOX: the share of the best value that may be given up."""
    most_changing: float = 0.0
    """For REGAIN: the most that the doctors who change box may weigh."""


@Kernel
def anneal(
    tables: SearchTables, strategy: Strategy, moves: int, random: Generator, stop: Ints
) -> None:
    """Search from the seats in `best_box` and `best_kept`, and leave the best ones there.

    It ends early if `stop[0]` is set.
    """
    days, slots, periods, doctors, rates, _, _, _, setup, _, _, no_box = tables
    freed, changed = np.empty(len(days), np.int64), np.empty(len(days), np.int64)
    for d in range(len(days)):
        freed[d] = d
        _sit(days, slots, periods, rates, setup, no_box, d, days[d].best_box, days[d].best_kept)
    value, score, changing = _rescore(days, periods, doctors, freed, len(days))
    best_value, best_score, top, changes = value, score, value, 0
    if strategy.aim == REGAIN and changing > strategy.most_changing:
        best_value = -np.inf
    for move in range(moves):
        seed = _draw_seed(tables, strategy, random, move)
        if seed == NONE or stop[0]:
            return
        target = _draw_target(tables, strategy, random, seed)
        forced, count = _ruin(tables, strategy, random, seed, target, freed)
        for turn in range(count):
            task = days[freed[turn]]
            task.old_box, task.old_kept, task.freed = task.box, task.kept, False
            _leave(days, slots, periods, setup, freed[turn])
        for turn in range(count):
            wish = target if turn < forced else NONE
            box, kept = _choose_seat(tables, strategy, random, freed[turn], wish)
            _sit(days, slots, periods, rates, setup, no_box, freed[turn], box, kept)
        more_value, more_score, more_changing = _rescore(days, periods, doctors, freed, count)
        gain, worth = more_value, strategy.one_box_worth
        if strategy.aim == ONE_BOX:  # Value counts only below the floor.
            floor = top - strategy.share * abs(top) - 1e-7
            gain = min(value + more_value, floor) - min(value, floor)
        elif strategy.aim == REGAIN and changing <= strategy.most_changing:
            worth *= WORTH_OF_MORE
        draw = random.random()  # This ratio has a long tail, as the usual logarithm has.
        allowed = strategy.heat * (1 - move / moves) * draw / (1.2 - draw) + 1e-9
        if value + more_value <= top + 1e-7 and gain + worth * more_score < -allowed:
            for turn in range(count):
                _leave(days, slots, periods, setup, freed[turn])
            for turn in range(count):
                d = freed[turn]
                _sit(
                    days, slots, periods, rates, setup, no_box, d, days[d].old_box, days[d].old_kept
                )
            _rescore(days, periods, doctors, freed, count)
            continue
        value, score, changing = value + more_value, score + more_score, changing + more_changing
        top = max(top, value)
        for turn in range(count):
            if not days[freed[turn]].changed:
                days[freed[turn]].changed, changed[changes] = True, freed[turn]
                changes += 1
        if strategy.aim == REGAIN:
            is_best = changing <= strategy.most_changing and _beats(
                value, score, best_value, best_score
            )
        else:
            floor = top - strategy.share * abs(top) - 1e-7
            is_best = value >= floor and (
                best_value < floor or _beats(score, value, best_score, best_value)
            )
        if is_best:
            for turn in range(changes):
                task = days[changed[turn]]
                task.best_box, task.best_kept, task.changed = task.box, task.kept, False
            best_value, best_score, changes = value, score, 0


def _beats(first: float, second: float, other_first: float, other_second: float) -> bool:
    """Tell whether a pair is above another: by its first figure, or else by its second."""
    return first > other_first + 1e-7 or (
        first > other_first - 1e-7 and second > other_second + 1e-7
    )


def _draw_seed(tables: SearchTables, strategy: Strategy, random: Generator, move: int) -> int:
    """Draw the doctor-day that a move is about. To seat everyone, it is a stranded one or NONE."""
    days, movable = tables.days, tables.movable
    span = min(len(movable), NEARBY)
    first = move // MOVES_PER_DOCTOR_DAY if span < len(movable) else 0
    position = (first + _below(random, span)) % len(movable)
    if strategy.aim == SEAT:
        for step in range(len(movable)):
            d = movable[(position + step) % len(movable)]
            if days[d].box == NONE and days[d].kept:
                return int(d)
        return NONE
    for _ in range(2):  # Those who have least to gain are passed over, twice at most.
        task = days[movable[position]]
        if (
            tables.doctors[task.doctor].score == 0
            if strategy.aim != VALUE
            else task.rate >= task.top
        ):
            position = (first + _below(random, span)) % len(movable)
    return int(movable[position])


def _draw_target(tables: SearchTables, strategy: Strategy, random: Generator, d: int) -> int:
    """Draw the box that a move forces its doctor-day into, or NONE if it may use none."""
    days, ranked, doctor = tables.days, tables.ranked, tables.doctors[tables.days[d].doctor]
    box = days[doctor.first + _below(random, doctor.end - doctor.first)].box
    if (
        box != NONE
        and (box != days[d].box or doctor.score)
        and random.random() > strategy.best_classes
    ):
        return int(box)
    rank, odds = 0, 0.9 if strategy.aim == SEAT else 0.2
    while rank + 1 < days[d].classes and (
        random.random() < odds or tables.rates[d, ranked[d, rank + 1]] == days[d].top
    ):
        rank += 1
    rank = _below(random, rank + 1) if random.random() < 0.8 else rank
    return _any_box(tables.boxes, ranked[d, rank], random)


def _ruin(
    tables: SearchTables, strategy: Strategy, random: Generator, seed: int, target: int, freed: Ints
) -> tuple[int, int]:
    """List the doctor-days that a move frees. Count those that go to the target, and all."""
    days, slots, doctor = tables.days, tables.slots, tables.doctors[tables.days[seed].doctor]
    count = _free(days, freed, 0, seed)
    if random.random() < strategy.whole_week:
        for d in range(doctor.first, doctor.end):
            if days[d].box != target:
                count = _free(days, freed, count, d)
    forced, whole_boxes = count, random.random() < 0.5
    for turn in range(forced):
        task = days[freed[turn]]
        blocks = -1 if whole_boxes else _widen(task.blocks, tables.setup)
        for box in (target, task.box):
            count = _free_box(days, slots, freed, count, task.day, box, blocks)
    while random.random() < strategy.more:
        d, draw = freed[_below(random, count)], random.random()
        task, doctor = days[d], tables.doctors[days[d].doctor]
        other_day = doctor.first + _below(random, doctor.end - doctor.first)
        if draw < 0.25:
            count = _free(days, freed, count, other_day)
        elif draw < 0.6:
            count, task.peer = _free(days, freed, count, task.peer), days[task.peer].next_peer
        else:
            box = (
                days[other_day].box
                if draw < 0.7
                else _any_box(tables.boxes, tables.ranked[d, 0], random)
            )
            count = _free_box(
                days, slots, freed, count, task.day, box, _widen(task.blocks, tables.setup)
            )
    _sort(days, freed, forced, count, random)
    return forced, count


def _free(days: Records, freed: Ints, count: int, d: int) -> int:
    """Add a doctor-day to the freed, with those tied to it, and return their new number."""
    while days[d].movable and not days[d].freed:
        days[d].freed, freed[count] = True, d
        count, d = count + 1, days[d].next_tied
    return count


def _free_box(
    days: Records, slots: Records, freed: Ints, count: int, day: int, box: int, blocks: int
) -> int:
    """Free those in a box who are available in any of these blocks."""
    d = NONE if box == NONE else slots[day, box].first
    while d != NONE:
        if days[d].blocks & blocks:
            count = _free(days, freed, count, d)
        d = days[d].next
    return count


def _sort(days: Records, freed: Ints, forced: int, count: int, random: Generator) -> None:
    """Sort the freed that follow the forced: by arrival, by what they are worth, or at random."""
    draw = random.random()
    for turn in range(forced, count):
        d, key = freed[turn], random.random()
        if draw < 0.3:
            key += days[d].start
        elif draw < 0.6:
            key = -(key + 1) * days[d].length * days[d].top
        days[d].key = key
        while turn > forced and days[freed[turn - 1]].key > key:
            freed[turn], turn = freed[turn - 1], turn - 1
        freed[turn] = d


def _choose_seat(
    tables: SearchTables, strategy: Strategy, random: Generator, d: int, target: int
) -> tuple[int, int]:
    """Find the best box for a doctor-day, or the target if it fits, and the blocks that it keeps.

    It tries the target, the boxes of the doctor's other days, and then class after class.
    """
    days, slots, periods, doctors, rates, ranked, boxes, _, setup, dated, retime, _ = tables
    task, period, doctor = days[d], periods[days[d].period], doctors[days[d].doctor]
    spare, cheapest = period.spare, task.top  # The rate at which procedures are lost elsewhere.
    for other in range(period.first, period.end):
        if spare and days[other].seated and days[other].kept & days[other].flexible:
            cheapest = min(cheapest, days[other].rate)
    wanted = task.blocks if retime else task.best_kept
    best, best_box, best_kept = -np.inf, NONE, wanted
    if retime and task.blocks == task.flexible and task.length <= spare:
        best, best_kept = task.length * (cheapest - 0.01), 0
    if retime and spare and random.random() < EARLY_PROCEDURES:
        count = min(1 + _below(random, spare), task.length - 1)
        wanted = _trim(wanted, task.flexible, count, random.random() < 0.5)
    tied_box = _tied_box(days, d)
    target = target if tied_box == NONE else tied_box
    known, rank, left, position = 1 + doctor.end - doctor.first, -1, 0, 0
    for turn in range(known + slots.shape[1] if tied_box == NONE else 1):
        bonus = 0.0
        if turn < known:
            other = doctor.first + turn - 1
            box = target if turn == 0 else days[other].box if days[other].seated else NONE
            if box == NONE:
                continue
            for other in range(doctor.first, doctor.end):
                if days[other].seated and days[other].box == box:
                    bonus += 2 * strategy.one_box_worth * doctor.weight / known
        else:
            if left == 0:
                rank += 1
                if rank == task.classes or (turn > BOXES_IN_VIEW and best > -np.inf):
                    break
                left = boxes[ranked[d, rank], -1]
                position = _below(random, left)
            rate = rates[d, ranked[d, rank]]
            if rate * task.length + max(cheapest - rate, 0.0) * min(spare, task.length) <= best:
                break
            position = position - 1 if position else boxes[ranked[d, rank], -1] - 1
            box, left = boxes[ranked[d, rank], position], left - 1
        slot = slots[task.day, box]
        rate, taken = rates[d, slot.box_class], slot.taken
        if dated and taken & wanted:
            taken = _taken(days, slot.first, task.doctor, task.dates, setup)
        kept = wanted & ~taken
        if rate == -np.inf or not kept or wanted & taken & ~(task.flexible if retime else 0):
            continue
        lost = _count(task.blocks & ~kept)
        if lost <= spare:
            if box == target:
                return box, kept
            procedures = (
                min(spare, lost + _count(kept & task.flexible)) if rate < cheapest else lost
            )
            worth = rate * (task.length - procedures) + cheapest * procedures - 0.002 * lost
            worth += bonus + strategy.noise * (random.random() - 0.5)
            if worth > best:
                best, best_box, best_kept = worth, box, kept
    return best_box, best_kept


def _trim(blocks: int, flexible: int, count: int, late: bool) -> int:
    """Take up to `count` flexible blocks off one end of a day."""
    for _ in range(count):
        end = blocks & -blocks
        while late and end << 1 <= blocks:
            end <<= 1
        blocks &= ~(end & flexible)
    return blocks


def _tied_box(days: Records, d: int) -> int:
    """Return the box of a seated doctor-day that this one is tied to, or NONE."""
    other = days[d].next_tied
    while other != d:
        if days[other].seated and days[other].box != NONE:
            return int(days[other].box)
        other = days[other].next_tied
    return NONE


def _sit(
    days: Records,
    slots: Records,
    periods: Records,
    rates: Floats,
    setup: int,
    stranded_rate: float,
    d: int,
    box: int,
    kept: int,
) -> None:
    """Give a seat to a doctor-day that has none."""
    task = days[d]
    task.box, task.kept, task.seated, task.keeps = box, kept, True, _count(kept)
    periods[task.period].spare -= task.length - task.keeps
    task.rate = stranded_rate * task.share
    if box != NONE:
        slot = slots[task.day, box]
        task.rate, task.next = rates[d, slot.box_class], slot.first
        slot.first, slot.taken = d, slot.taken | _widen(kept, setup)


def _leave(days: Records, slots: Records, periods: Records, setup: int, d: int) -> None:
    """Take a doctor-day out of its seat."""
    task = days[d]
    task.seated = False
    periods[task.period].spare += task.length - task.keeps
    if task.box != NONE:
        slot = slots[task.day, task.box]
        if slot.first == d:
            slot.first = task.next
        else:
            before = slot.first
            while days[before].next != d:
                before = days[before].next
            days[before].next = task.next
        slot.taken = _taken(days, slot.first, NONE, -1, setup)


def _taken(days: Records, d: int, doctor: int, dates: int, setup: int) -> int:
    """Find the blocks that a box's occupants, from this one on, deny a doctor on some dates."""
    blocks = days[0].kept & 0
    while d != NONE:
        if days[d].dates & dates and days[d].doctor != doctor:
            blocks |= days[d].kept
        d = days[d].next
    return _widen(blocks, setup)


def _rescore(
    days: Records, periods: Records, doctors: Records, freed: Ints, count: int
) -> tuple[float, float, float]:
    """Work out the freed ones' periods' values and doctors' scores again.

    It returns the rises in value, in score, and in the weight of the doctors who change box.
    """
    more_value = more_score = more_changing = 0.0
    for turn in range(count):
        period, doctor = periods[days[freed[turn]].period], doctors[days[freed[turn]].doctor]
        value = _period_value(days, period.first, period.end, period.spare)
        score = doctor.weight * _week_score(days, doctor.first, doctor.end)
        more_value, period.value = more_value + (value - period.value), value
        if (score < 0) != (doctor.score < 0):
            more_changing += doctor.weight if score < 0 else -doctor.weight
        more_score, doctor.score = more_score + (score - doctor.score), score
    return more_value, more_score, more_changing


def _period_value(days: Records, first: int, end: int, spare: int) -> float:
    """Value a period's days, with its spare procedures on those of the lowest rates."""
    value, done = 0.0, -np.inf
    for d in range(first, end):
        value += days[d].rate * days[d].keeps
    while spare > 0 and done < np.inf:
        cheapest, room = np.inf, 0
        for d in range(first, end):
            if done < days[d].rate <= cheapest:
                if days[d].rate < cheapest:
                    cheapest, room = days[d].rate, 0
                room += _count(days[d].kept & days[d].flexible)
        value, spare, done = value - cheapest * min(room, spare), spare - room, cheapest
    return value


def _week_score(days: Records, first: int, end: int) -> float:
    """Score a doctor's days: zero in one box, else -1 or a little less for each day elsewhere."""
    used = most = 0
    for d in range(first, end):
        if days[d].box != NONE:
            same = 0
            for other in range(d, end):
                same += days[other].box == days[d].box
            used, most = used + 1, max(most, same)
    return -0.8 - 0.2 * (used - most) if used > most else 0.0


def _any_box(boxes: Ints, box_class: int, random: Generator) -> int:
    """Draw one of a class's boxes, or NONE from the class of no box."""
    if box_class == len(boxes):
        return NONE
    return int(boxes[box_class, _below(random, boxes[box_class, -1])])


def _below(random: Generator, limit: int) -> int:
    return int(random.random() * limit)


def _widen(blocks: int, setup: int) -> int:
    """Add the blocks on either side that the setup denies to others."""
    for _ in range(setup):
        blocks |= blocks << 1 | blocks >> 1
    return blocks


def _count(blocks: int) -> int:
    """Count the blocks in a mask."""
    count = 0
    while blocks:
        blocks, count = blocks & blocks - 1, count + 1
    return count
