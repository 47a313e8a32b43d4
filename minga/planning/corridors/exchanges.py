"""The compiled loop of the layouts' annealing, and the tables that it reads.

It knows no rule, only tables. Specialties and corridors go by number, and so do boxes, which run
corridor by corridor: first the reserved ones, then the plain ones, then those with a fixed owner.
Each array that a function is given lengthens its compiling, so they are given few.
"""

import math
from typing import NamedTuple

import numpy as np

from minga.schedule import Floats, Ints
from minga.solvers import Kernel

FIRST, PLAIN, FIXED, END = range(4)
"""The columns of `CorridorTables.boxes`."""
PARTNER, SAME = 1, 2
"""The values of `CorridorTables.closeness`, which is else zero."""
OVERFLOW, IDLE, OPEN, NEEDS = range(4)
"""The layers of `MixCost.load`: doctors who find no box of their own, boxes that are idle, those
of them that visitors can count on, and from there on the doctors who have each need."""
RUN = 8
"""The exchanges in a row that start from one corridor, whose tables are then in the cache."""


class CorridorTables(NamedTuple):
    """The corridors, with the rules on ownership and the values of pairs of boxes."""

    boxes: Ints
    """By corridor: where its boxes begin, then the plain ones, the fixed ones, and their end."""
    kind: Ints
    """By box."""
    may_own: Ints
    """By kind of box and specialty."""
    presence_value: Floats
    """By specialty and corridor: minus a penalty if it is barred there, plus one if required."""
    pair_value: Floats
    """By two specialties: the value of a pair of their boxes in a corridor, less any penalty."""
    closeness: Ints
    """By two specialties."""
    must_meet: Ints
    """By specialty: those that it must meet, then -1 at least once."""
    penalty: float


class MixCost(NamedTuple):
    """What a corridor's mix of specialties is reckoned to cost the agenda."""

    first_row: Ints
    """By specialty: its row of `load` for no boxes, which those for one and more follow."""
    load: Floats
    """By row, layer and block."""
    liking: Floats
    """By guest and host: the gain from each block that overflows while the host has an idle box."""
    suitable: Floats
    """By corridor and need: the boxes that meet it."""
    crowding_loss: float
    """The loss from a block that has to leave its corridor."""
    unsuited_loss: float
    """The loss from a block that lacks a suitable box."""


@Kernel
def anneal(
    building: CorridorTables,
    estimate: MixCost,
    owner: Ints,
    presence: Ints,
    meetings: Ints,
    corridors: Ints,
    steps: int,
    temperature: float,
    random: np.random.Generator,
    best_owner: Ints,
    scores: Floats,
    lists: Ints,
    sums: Floats,
    stop: Ints,
) -> None:
    """Try `steps` exchanges among `corridors`, and keep the best layout met in `best_owner`.

    `presence` is above zero where a specialty is in a corridor, and `meetings` counts the corridors
    of each pair that must meet. `scores`, `lists` and `sums` are room to work in: a score for each
    corridor, four lists of three times a corridor's boxes, and a row of `load`. It ends early if
    `stop[0]` is set.
    """
    left, right, must_meet = lists[0], lists[1], building.must_meet
    for place in range(len(corridors)):
        corridor = corridors[place]
        scores[corridor] = _score(building, estimate, owner, corridor, lists, sums)
    gain = best = 0.0
    for step in range(steps):
        if stop[0]:
            return
        source = corridors[step // RUN % len(corridors)]
        target, exchanged = _propose(building, owner, presence, corridors, source, random, lists)
        if not exchanged:
            continue
        change = 0.0
        for swap in range(exchanged):
            met = _swap(
                must_meet, owner, presence, meetings, left[swap], right[swap], source, target
            )
            change += building.penalty * met
        swaps = _mend_reserved(building, owner, source, lists, exchanged)
        swaps = _mend_reserved(building, owner, target, lists, swaps)
        first = _score(building, estimate, owner, source, lists, sums)
        second = _score(building, estimate, owner, target, lists, sums)
        change += first + second - scores[source] - scores[target]
        # Nearly the logarithm of a random number, but the same on every processor.
        logarithm = 8 * (math.sqrt(math.sqrt(math.sqrt(random.random()))) - 1)
        if change >= logarithm * temperature * (steps - step) / steps:
            scores[source], scores[target], gain = first, second, gain + change
            if gain > best + 1e-6:
                best = gain
                for box in range(len(owner)):
                    best_owner[box] = owner[box]
        else:
            while swaps:
                swaps -= 1
                other = target if swaps < exchanged else source
                _swap(
                    must_meet, owner, presence, meetings, left[swaps], right[swaps], source, other
                )


def _below(random: np.random.Generator, end: int) -> int:
    return int(random.random() * end)


def _propose(
    building: CorridorTables,
    owner: Ints,
    presence: Ints,
    corridors: Ints,
    source: int,
    random: np.random.Generator,
    lists: Ints,
) -> tuple[int, int]:
    """List some of a corridor's boxes to go to another, and then as many to come back.

    A team or two go, or part of one, often to rejoin their own. Whole teams come back as far as
    they fit, then parts of others. Returns the target and the number of boxes, which may be none.
    """
    sent, returned, order, ends = lists[0], lists[1], lists[2], lists[3]
    boxes, closeness = building.boxes, building.closeness
    teams = _list_teams(boxes, closeness, owner, source, random, sent, ends)
    if not teams:
        return source, 0
    size = ends[2 if teams > 1 and random.random() < 0.35 else 1]
    if random.random() < 0.1:
        size = 1 + _below(random, ends[1])
    leader, drawn = owner[sent[0]], _below(random, len(corridors))
    target = corridors[drawn]
    if random.random() < 0.5:
        wanted = building.must_meet[leader, _below(random, building.must_meet.shape[1])]
        for step in range(len(corridors)):
            near = corridors[drawn - step]
            if near != source and presence[leader if wanted < 0 else wanted, near]:
                target = near
                break
    if target == source:
        return source, 0
    teams, picked = _list_teams(boxes, closeness, owner, target, random, order, ends), 0
    for team in range(teams):
        fits = picked + ends[team + 1] - ends[team] <= size
        if fits and not closeness[leader, owner[order[ends[team]]]]:
            for place in range(ends[team], ends[team + 1]):
                returned[picked], order[place] = order[place], -1
                picked += 1
    if picked < size and random.random() < 0.25:
        for level in range(SAME):
            for place in range(ends[teams]):
                box = order[place]
                if picked < size and box >= 0 and closeness[leader, owner[box]] == level:
                    returned[picked] = box
                    picked += 1
    return target, size if picked == size else 0


def _list_teams(
    boxes: Ints,
    closeness: Ints,
    owner: Ints,
    corridor: int,
    random: np.random.Generator,
    order: Ints,
    ends: Ints,
) -> int:
    """List a corridor's movable boxes team by team, in random order, and count the teams.

    A team is a specialty with its partners. `ends` gets where each begins, and the last one's end.
    """
    size = boxes[corridor, FIXED] - boxes[corridor, FIRST]
    for place in range(size):
        order[place] = boxes[corridor, FIRST] + place
    teams = placed = ends[0] = 0
    while placed < size:
        leader = owner[order[placed + _below(random, size - placed)]]
        for farther in range(SAME):
            for place in range(placed, size):
                if closeness[leader, owner[order[place]]] == SAME - farther:
                    order[place], order[placed] = order[placed], order[place]
                    placed += 1
        teams += 1
        ends[teams] = placed
    return teams


def _swap(
    must_meet: Ints,
    owner: Ints,
    presence: Ints,
    meetings: Ints,
    left: int,
    right: int,
    source: int,
    target: int,
) -> int:
    """Swap the owners of a box in `source` and one in `target`. Returns the gain in pairs met."""
    met = 0
    for turn in range(4):
        name = owner[left if turn < 2 else right]
        corridor, step = target if 0 < turn < 3 else source, 1 if turn % 2 else -1
        presence[name, corridor] += step
        index = 0
        while presence[name, corridor] == max(step, 0) and must_meet[name, index] >= 0:
            partner = must_meet[name, index]
            index += 1
            if presence[partner, corridor]:
                meetings[name, partner] = meetings[partner, name] = meetings[name, partner] + step
                if meetings[name, partner] == max(step, 0):  # Their first meeting, or their last.
                    met += step
    owner[left], owner[right] = owner[right], owner[left]
    return met


def _mend_reserved(
    building: CorridorTables, owner: Ints, corridor: int, lists: Ints, swaps: int
) -> int:
    """Swap owners within a corridor where that suits a reserved box. Adds to the swaps listed."""
    first, kind, may_own = building.boxes[corridor, FIRST], building.kind, building.may_own
    for box in range(first, building.boxes[corridor, PLAIN]):
        other = first
        while not may_own[kind[box], owner[box]] and other < building.boxes[corridor, FIXED]:
            harmless = may_own[kind[other], owner[box]] >= may_own[kind[other], owner[other]]
            if harmless and may_own[kind[box], owner[other]]:
                owner[box], owner[other] = owner[other], owner[box]
                lists[0, swaps], lists[1, swaps] = box, other
                swaps += 1
            other += 1
    return swaps


def _score(
    building: CorridorTables,
    estimate: MixCost,
    owner: Ints,
    corridor: int,
    lists: Ints,
    sums: Floats,
) -> float:
    """Value a corridor, less its penalties and the agenda's estimated loss."""
    names, counts, load = lists[2], lists[3], estimate.load
    score, present = 0.0, 0
    for box in range(building.boxes[corridor, FIRST], building.boxes[corridor, END]):
        score -= building.penalty * (1 - building.may_own[building.kind[box], owner[box]])
        names[present], counts[present], place = owner[box], 0, 0
        while names[place] != owner[box]:
            place += 1
        counts[place] += 1
        present += place == present
    layers, blocks = sums.shape
    for place in range(present):
        name = names[place]
        row = estimate.first_row[name] + counts[place]
        score += building.presence_value[name, corridor]
        for layer in range(layers):
            for block in range(blocks):
                sums[layer, block] = load[row, layer, block] + (
                    sums[layer, block] if place else 0.0
                )
        for other in range(present):
            score += building.pair_value[name, names[other]] * counts[place] * counts[other]
            liking = estimate.liking[name, names[other]]
            host = estimate.first_row[names[other]] + counts[other]
            if liking:
                for block in range(blocks):
                    guests, idle = load[row, OVERFLOW, block], load[host, IDLE, block]
                    score += liking * (guests if guests < idle else idle)
    for block in range(blocks):
        pressure = sums[OVERFLOW, block] / (sums[OVERFLOW, block] + sums[OPEN, block] + 1e-9)
        score -= estimate.crowding_loss * sums[OVERFLOW, block] * pressure * pressure
    for layer in range(NEEDS, layers):
        for block in range(blocks):
            lacking = sums[layer, block] - estimate.suitable[corridor, layer - NEEDS]
            score -= estimate.unsuited_loss * lacking if lacking > 0 else 0.0
    return score
