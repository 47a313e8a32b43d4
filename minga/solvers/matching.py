"""Bipartite matching with capacities, grown one pair at a time."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, Generic, TypeVar

Taker = TypeVar("Taker", bound=Hashable)
Place = TypeVar("Place", bound=Hashable)

_TAKER, _PLACE = "taker", "place"
_Node = tuple[str, Any]
_Graph = dict[_Node, dict[_Node, None]]
"""By node: its successors, in order. Importing networkx would take longer than all matchings."""


class Matching(Generic[Taker, Place]):
    """Gives places to takers, moving earlier takers where that makes room.

    A taker may be added any number of times. One that is refused once is refused for good, and no
    order of adding ends with fewer pairs than another.
    """

    def __init__(
        self, choices: Mapping[Taker, Iterable[Place]], capacities: Mapping[Place, int]
    ) -> None:
        """`choices` lists the places open to each taker, the preferred one first."""
        self._capacities = capacities
        self._pairs: Counter[tuple[Taker, Place]] = Counter()
        self._taken: Counter[Place] = Counter()
        # The residual graph: from each taker to its choices, and from each place to its takers.
        self._graph: _Graph = {
            (_TAKER, taker): {(_PLACE, place): None for place in choices[taker]}
            for taker in choices
        }
        places = [*capacities, *(place for some in self._graph.values() for _, place in some)]
        self._graph |= {(_PLACE, place): {} for place in places}

    def add(self, taker: Taker) -> bool:
        """Give a taker one more place. False if no rearrangement frees one that is open to it."""
        before: dict[_Node, _Node] = {}
        for source, node in _depth_first(self._graph, [(_TAKER, taker)]):
            before[node] = source
            if node[0] == _PLACE and self._has_room(node[1]):
                while node in before:  # Along the augmenting path, back to the taker.
                    self._change(before[node][1], node[1], 1)
                    if (node := before[node]) in before:
                        self._change(node[1], before[node][1], -1)
                        node = before[node]
                return True
        return False

    def pairs(self) -> list[tuple[Taker, Place]]:
        """List each taker with its place, once for each time that it was added."""
        return list(self._pairs.elements())

    def rivals(self, refused: Taker) -> tuple[list[Taker], list[Place]]:
        """List the takers that compete with one that was refused, and the places open to them."""
        return self._reached(self._graph, [(_TAKER, refused)])

    def could_move_over(self) -> tuple[list[Taker], list[Place]]:
        """List the takers that could reach a place with room, and the places left to them."""
        backwards: _Graph = {node: {} for node in self._graph}
        for node, successors in self._graph.items():
            for successor in successors:
                backwards[successor][node] = None
        return self._reached(
            backwards, [(_PLACE, place) for place in self._capacities if self._has_room(place)]
        )

    def _has_room(self, place: Place) -> bool:
        return self._taken[place] < self._capacities[place]

    def _change(self, taker: Taker, place: Place, step: int) -> None:
        self._pairs[taker, place] += step
        self._taken[place] += step
        if self._pairs[taker, place]:
            self._graph[_PLACE, place][_TAKER, taker] = None
        else:
            del self._graph[_PLACE, place][_TAKER, taker]

    def _reached(self, graph: _Graph, starts: list[_Node]) -> tuple[list[Taker], list[Place]]:
        reached = {*starts, *(node for _, node in _depth_first(graph, starts))}
        found = [node for node in graph if node in reached]
        takers = [name for side, name in found if side == _TAKER]
        return takers, [name for side, name in found if side == _PLACE]


def _depth_first(graph: _Graph, starts: list[_Node]) -> Iterator[tuple[_Node, _Node]]:
    """Yield the edge by which a depth-first search comes to each further node."""
    seen, path = set(starts), [(node, iter(graph[node])) for node in starts]
    while path:
        source, successors = path[-1]
        if node := next((node for node in successors if node not in seen), None):
            seen.add(node)
            yield source, node
            path.append((node, iter(graph[node])))
        else:
            path.pop()
