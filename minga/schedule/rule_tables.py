"""The rules on who may sit where, and what it is worth, for all doctors and boxes at once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from minga.domain import Box
from minga.rules import Ownership, Valuation
from minga.schedule.arrays import Floats, as_rows

Bools = NDArray[np.bool_]
Groups = Sequence[Iterable[str]]
"""Some specialties for each row, or for each column."""


class RuleTables:
    """Asks the `RuleBook` and the `Valuation` in bulk: a campus has a million pairs to ask about.

    Each table has a row for each of `doctors`, and a column for each box or group given. A method
    that has the name of one of theirs gives its answers, which a test holds it to.
    """

    def __init__(self, valuation: Valuation) -> None:
        self._valuation, self._rules = valuation, valuation.rules
        self.doctors = list(self._rules.doctor_examples.values())
        """One doctor of each kind."""

    def suits(self, boxes: Sequence[Box]) -> Bools:
        """Tell whether a doctor may consult in a box, as far as that does not depend on owners."""
        return as_rows(self._rules.suited_masks(boxes), len(boxes)).astype(bool)

    def open_to(self, owners: Groups, present: Groups) -> Bools:
        """Tell whether all a box's owners admit a doctor, who avoids none of those present."""
        avoided = [self._rules.avoided_by[doctor.specialty] for doctor in self.doctors]
        return ~overlap(self._rules.refusing_owners, owners) & ~overlap(avoided, present)

    def among(self, groups: Groups) -> Bools:
        """Tell whether a doctor's specialty is in a group."""
        return overlap([[doctor.specialty] for doctor in self.doctors], groups)

    def may_permit(self, boxes: Sequence[Box], ownership: Ownership) -> Bools:
        """Tell whether a doctor may consult in a box now, or might once it has further owners."""
        return self.suits(boxes) & self.open_to(*_owners_and_present(boxes, ownership))

    def permits(self, boxes: Sequence[Box], ownership: Ownership) -> Bools:
        """Tell whether a doctor may consult in a box, on a day when they are not pinned."""
        free = np.array([d.specialty not in self._rules.confined for d in self.doctors], bool)
        at_home = self.among(_owners_and_present(boxes, ownership)[1])
        permitted: Bools = self.may_permit(boxes, ownership) & (at_home | free[:, None])
        return permitted

    def box_points(self, owners: Groups) -> Floats:
        """Give what a box's owners make a block worth to a doctor, before the corridor's bonus."""
        values = self._valuation.values
        liked = overlap([*map(self._rules.relations.liked_by, self.doctors)], owners)
        visiting = np.where(liked, float(values.liked_box), float(values.other_box))
        return np.where(self.among(owners), float(values.own_box), visiting)

    def points(self, boxes: Sequence[Box], ownership: Ownership) -> Floats:
        """Give what one consultation block is worth, before the doctor's weight."""
        owners, present = _owners_and_present(boxes, ownership)
        return self.box_points(owners) + self._valuation.values.own_corridor * self.among(present)


def overlap(rows: Groups, columns: Groups) -> Bools:
    """Tell, for each row and each column, whether they have a specialty in common."""
    places: dict[str, int] = defaultdict(int)
    for place, names in enumerate(columns):
        for name in names:
            places[name] |= 1 << place
    masks = [0] * len(rows)
    for row, names in enumerate(rows):
        for name in names:
            masks[row] |= places[name]
    return as_rows(masks, len(columns)).astype(bool)


def _owners_and_present(boxes: Sequence[Box], ownership: Ownership) -> tuple[Groups, Groups]:
    owners = [ownership.owners[box.name] for box in boxes]
    return owners, [ownership.in_corridor[box.corridor] for box in boxes]
