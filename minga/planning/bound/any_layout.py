"""Stage two for given box counts, relaxed so that it covers every layout."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from minga.domain import Box, Hospital
from minga.params import Params
from minga.rules import RuleBook, Valuation
from minga.schedule import FORBIDDEN, AgendaProblem, Rates, RuleTables, list_doctor_days, overlap


@dataclass(frozen=True)
class _BoxClass:
    """A class of boxes that stands in no particular corridor."""

    size: int
    kinds: frozenset[Hashable]
    """The kinds of box that these might be."""
    owners: tuple[str, ...]
    further_owners: tuple[str, ...] = ()
    """All who might fill a vacancy."""


def any_layout_problem(
    hospital: Hospital, counts: Mapping[str, int], params: Params
) -> AgendaProblem:
    """Build stage two with a class for each specialty's boxes, in no particular corridor.

    No layout gives any doctor more. A class is open to a doctor if any box that might be in it
    suits them, and has the corridor bonus wherever some layout might grant it. Pins and the need
    to stay in a corridor are dropped. A box with a vacancy belongs to everyone who could fill it.
    """
    valuation = Valuation(hospital, params)
    rules = valuation.rules
    classes = _box_classes(rules, counts)
    further = {name for boxes in classes for name in boxes.owners[1:] + boxes.further_owners}

    tables, owners = RuleTables(valuation), [boxes.owners for boxes in classes]
    examples = list({rules.box_kind(box): box for box in hospital.boxes}.values())
    column = {rules.box_kind(box): place for place, box in enumerate(examples)}
    suits = tables.suits(examples)
    any_suits = {
        kinds: suits[:, [column[kind] for kind in kinds]].any(axis=1)
        for kinds in dict.fromkeys(boxes.kinds for boxes in classes)
    }
    permitted = np.transpose([any_suits[boxes.kinds] for boxes in classes])
    permitted &= tables.open_to(owners, owners)
    specialties = [doctor.specialty for doctor in tables.doctors]
    owns_some = np.array([counts[name] > 0 or name in further for name in specialties], bool)
    kept_apart = overlap([rules.barred_neighbours[name] for name in specialties], owners)
    points = tables.box_points([boxes.owners + boxes.further_owners for boxes in classes])
    points += np.where(owns_some[:, None] & ~kept_apart, params.values.own_corridor, 0)

    doctor_days = list_doctor_days(hospital)
    rates = Rates(valuation, doctor_days).weighted(np.where(permitted, points, FORBIDDEN))
    numbers = count()
    members = tuple(tuple(next(numbers) for _ in range(boxes.size)) for boxes in classes)
    return AgendaProblem(valuation, doctor_days, members, rates)


def _box_classes(rules: RuleBook, counts: Mapping[str, int]) -> list[_BoxClass]:
    """List the boxes with fixed owners, then each specialty's others, then the shared ones left.

    Any specialty's count may take in the shared boxes with no fixed owner, or may not. So they
    come on top of the counts, and the classes may hold more boxes than the hospital.
    """
    fixed: dict[Hashable, list[Box]] = defaultdict(list)
    shared: dict[Hashable, list[Box]] = defaultdict(list)
    plain: list[Box] = []
    for box in rules.hospital.boxes:
        if box.fixed_owners:
            fixed[box.corridor, box.fixed_owners, box.vacancies, rules.box_kind(box)].append(box)
        else:
            (shared[rules.box_kind(box)] if box.vacancies else plain).append(box)

    def as_class(boxes: list[Box]) -> _BoxClass:
        first = boxes[0]
        further = rules.possible_further_owners(first)
        return _BoxClass(
            len(boxes), frozenset([rules.box_kind(first)]), first.fixed_owners, further
        )

    owned = Counter(boxes[0].fixed_owners[0] for boxes in fixed.values() for _ in boxes)
    kinds = frozenset(map(rules.box_kind, plain))
    by_count = [
        _BoxClass(size, kinds, (name,))
        for name in counts
        if (size := min(counts[name] - owned[name], len(plain))) > 0
    ]
    return [*map(as_class, fixed.values()), *by_count, *map(as_class, shared.values())]
