"""A pre-assignment, indexed for the rules and the values."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Self

from minga.domain import Box, Hospital, Preassignment


class Ownership:
    """Who owns each box, and so who is present in each corridor and on each floor."""

    def __init__(self, hospital: Hospital, preassignment: Preassignment) -> None:
        self.owners = preassignment.owners
        self.in_corridor: dict[str, set[str]] = defaultdict(set)
        self.on_floor: dict[str, set[str]] = defaultdict(set)
        for box in hospital.boxes:
            self.in_corridor[box.corridor].update(self.owners[box.name])
            self.on_floor[box.floor].update(self.owners[box.name])

    @classmethod
    def fixed(cls, hospital: Hospital) -> Self:
        """Index the owners that every plan has. The other boxes have none."""
        return cls(hospital, Preassignment({box.name: box.fixed_owners for box in hospital.boxes}))


def first_owners(preassignment: Preassignment, boxes: Iterable[Box]) -> Counter[str]:
    """Count these boxes by first owner, which is how they count towards `quota`."""
    return Counter(preassignment.owners[box.name][0] for box in boxes)
