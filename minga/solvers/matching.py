"""Bipartite matching with capacities, grown one pair at a time."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Mapping
from typing import Generic, TypeVar

Taker = TypeVar("Taker", bound=Hashable)
Place = TypeVar("Place", bound=Hashable)

_TAKER, _PLACE = "taker", "place"


class Matching(Generic[Taker, Place]):
    """Gives places to takers, moving earlier takers where that makes room.

    A taker may be added any number of times. One that is refused once is refused for good, and no
    order of adding ends with fewer pairs than another.
    """

    def __init__(
        self, choices: Mapping[Taker, Iterable[Place]], capacities: Mapping[Place, int]
    ) -> None:
        """`choices` lists the places open to each taker, the preferred one first."""
        import networkx  # Slow to import.

        self._networkx, self._capacities = networkx, capacities
        self._pairs: Counter[tuple[Taker, Place]] = Counter()
        self._taken: Counter[Place] = Counter()
        # The residual graph: from each taker to its choices, and from each place to its takers.
        self._graph = networkx.DiGraph()
        self._graph.add_nodes_from((_TAKER, taker) for taker in choices)
        self._graph.add_nodes_from((_PLACE, place) for place in capacities)
        self._graph.add_edges_from(
            ((_TAKER, taker), (_PLACE, place)) for taker in choices for place in choices[taker]
        )

    def add(self, taker: Taker) -> bool:
        """Give a taker one more place. False if no rearrangement frees one that is open to it."""
        before = {}
        for source, node in self._networkx.dfs_edges(self._graph, (_TAKER, taker)):
            before[node] = source
            if node[0] == _PLACE and self._has_room(node[1]):
                while node in before:  # Along the augmenting path, back to the taker.
                    mover = before[node]
                    self._change(mover[1], node[1], 1)
                    if node := before.get(mover):
                        self._change(mover[1], node[1], -1)
                return True
        return False

    def pairs(self) -> list[tuple[Taker, Place]]:
        """List each taker with its place, once for each time that it was added."""
        return list(self._pairs.elements())

    def rivals(self, refused: Taker) -> tuple[list[Taker], list[Place]]:
        """List the takers that compete with one that was refused, and the places open to them."""
        node = _TAKER, refused
        return self._sides({node, *self._networkx.descendants(self._graph, node)})

    def could_move_over(self) -> tuple[list[Taker], list[Place]]:
        """List the takers that could reach a place with room, and the places left to them."""
        ends = [(_PLACE, place) for place in self._capacities if self._has_room(place)]
        return self._sides(
            set(ends).union(*(self._networkx.ancestors(self._graph, e) for e in ends))
        )

    def _has_room(self, place: Place) -> bool:
        return self._taken[place] < self._capacities[place]

    def _change(self, taker: Taker, place: Place, step: int) -> None:
        self._pairs[taker, place] += step
        self._taken[place] += step
        if self._pairs[taker, place]:
            self._graph.add_edge((_PLACE, place), (_TAKER, taker))
        else:
            self._graph.remove_edge((_PLACE, place), (_TAKER, taker))

    def _sides(self, nodes: Container[Hashable]) -> tuple[list[Taker], list[Place]]:
        found = [node for node in self._graph if node in nodes]
        return [n for side, n in found if side == _TAKER], [
            n for side, n in found if side == _PLACE
        ]
