"""Colours a graph from a list of colours for each vertex. This is a compiled kernel.

It keeps a proper colouring of some vertices. Each step colours one more, and uncolours the
neighbours that clash with it. A vertex weighs more each time that it is coloured, so that the
search learns which ones are hard.
"""

import numpy as np
from numpy.random import Generator

from minga.schedule import Floats, Ints
from minga.solvers import Kernel

NONE = -1


@Kernel
def colour(
    neighbours: Ints, lists: Ints, worth: Floats, steps: int, random: Generator, best: Ints
) -> None:
    """Put in `best` the colouring that leaves the least worth uncoloured, as NONE.

    `neighbours` and `lists` have a row for each vertex, padded with NONE, and no list is empty.
    """
    size, colours = len(worth), 0
    for vertex in range(size):
        for position in range(lists.shape[1]):
            colours = max(colours, lists[vertex, position] + 1)
    clash, barred_until = np.zeros((size, colours), np.int64), np.zeros((size, colours), np.int64)
    given, weight, waiting = (
        np.empty(size, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int64),
    )
    left, missing, least = size, 0.0, np.inf
    for vertex in range(size):
        given[vertex], weight[vertex], waiting[vertex] = NONE, 1, vertex
        missing += worth[vertex]
    for step in range(steps):
        turn, choice, cheapest = int(random.random() * left), NONE, np.inf
        vertex = waiting[turn]
        for position in range(lists.shape[1]):
            option = lists[vertex, position]
            if option == NONE:
                break
            if clash[vertex, option] <= cheapest and (
                barred_until[vertex, option] <= step or not clash[vertex, option]
            ):
                cost = clash[vertex, option] + random.random()
                if cost < cheapest:
                    choice, cheapest = option, cost
        weight[vertex] += 1
        if choice == NONE:
            continue
        given[vertex], waiting[turn] = choice, waiting[left - 1]
        left, missing = left - 1, missing - worth[vertex]
        for position in range(neighbours.shape[1]):
            other = neighbours[vertex, position]
            if other == NONE:
                break
            clash[other, choice] += weight[vertex]
            if given[other] == choice:
                given[other], waiting[left] = NONE, other
                left, missing = left + 1, missing + worth[other]
                barred_until[other, choice] = step + 2 + int(random.random() * 6)
                for further in range(neighbours.shape[1]):
                    if neighbours[other, further] == NONE:
                        break
                    clash[neighbours[other, further], choice] -= weight[other]
        if missing < least:
            least = missing
            for vertex in range(size):
                best[vertex] = given[vertex]
            if not left:
                return
