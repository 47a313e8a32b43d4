"""The relations between specialties, indexed, and who likes whom."""

from collections import defaultdict
from collections.abc import Iterable

from minga.domain import Doctor, Hospital

Pair = tuple[str, str]
"""Two specialties, in sorted order."""


class Relations:
    """Answers questions about a hospital's relations table."""

    def __init__(self, hospital: Hospital) -> None:
        self._relations = hospital.relations
        self._liked = partners(self.pairs("together") + self.pairs("affine"))
        for relation in hospital.relations:
            if relation.kind == "prefers":
                self._liked[relation.first].add(relation.second)

    def pairs(self, kind: str) -> list[Pair]:
        """List the pairs that a relation of this kind joins."""
        pairs = [(r.first, r.second) for r in self._relations if r.kind == kind]
        return sorted({(min(pair), max(pair)) for pair in pairs})

    def likes(self, doctor: Doctor, specialty: str) -> bool:
        """Tell whether a doctor likes a specialty, by a relation or by their own `affinity`."""
        return specialty in self.liked_by(doctor)

    def liked_by(self, doctor: Doctor) -> set[str]:
        """Find the specialties that a doctor likes."""
        liked = self._liked[doctor.specialty]
        return liked.union(doctor.affinity) if doctor.affinity else liked


def partners(pairs: Iterable[Pair]) -> dict[str, set[str]]:
    """Map each specialty to those that it is paired with. Any other maps to none."""
    found: dict[str, set[str]] = defaultdict(set)
    for first, second in pairs:
        found[first].add(second)
        found[second].add(first)
    return found
