"""Box counts that real boxes can meet, given who may own which."""

from collections import Counter

from minga.rules import RuleBook
from minga.solvers import Matching


class Allotment:
    """Hands out boxes to specialties one by one, each a box that it may own.

    Boxes that are open to the same first owners are alike.
    """

    def __init__(self, rules: RuleBook) -> None:
        kinds = Counter(map(rules.possible_first_owners, rules.hospital.boxes))
        self.sizes = Counter(dict(enumerate(kinds.values())))
        """The number of boxes of each kind."""
        self.counts = dict.fromkeys(sorted(s.name for s in rules.hospital.specialties), 0)
        choices: dict[str, list[int]] = {name: [] for name in self.counts}
        for kind, owners in enumerate(kinds):
            for name in owners:
                choices[name].append(kind)
        self._matching = Matching(choices, self.sizes)

    def give(self, specialty: str) -> bool:
        """Give a specialty one more box, if any rearrangement frees one that it may own."""
        given = self._matching.add(specialty)
        if given:
            self.counts[specialty] += 1
        return given

    def rivals(self, refused: str) -> tuple[list[str], int]:
        """List the specialties that compete with one that was refused, and count their boxes."""
        names, kinds = self._matching.rivals(refused)
        return names, sum(self.sizes[kind] for kind in kinds)

    def unowned(self) -> tuple[list[str], int]:
        """List the specialties that could make room for a box left over, and count their boxes."""
        names, kinds = self._matching.could_move_over()
        return names, sum(self.sizes[kind] for kind in kinds)
