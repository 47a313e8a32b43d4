"""Stage two for given box counts, relaxed so that it covers every layout."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import count

from minga.agenda import FORBIDDEN, AgendaProblem, doctor_day_rates, list_doctor_days
from minga.domain import Box, Doctor, Hospital
from minga.params import Params
from minga.rules import RuleBook, Valuation


@dataclass(frozen=True)
class _BoxClass:
    """A class of boxes that stands in no particular corridor."""

    size: int
    examples: tuple[Box, ...]
    """One of each kind of box that these might be."""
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

    def points(doctor: Doctor, boxes: _BoxClass) -> float:
        own = doctor.specialty
        if not (
            any(rules.suits(doctor, box) for box in boxes.examples)
            and all(rules.admits(owner, doctor) for owner in boxes.owners)
            and rules.avoided_by[own].isdisjoint(boxes.owners)
        ):
            return FORBIDDEN
        owns_some = counts[own] or own in further
        in_own_corridor = owns_some and rules.barred_neighbours[own].isdisjoint(boxes.owners)
        bonus = params.values.own_corridor * bool(in_own_corridor)
        return valuation.box_points(doctor, boxes.owners + boxes.further_owners) + bonus

    doctor_days = list_doctor_days(hospital)
    rates = doctor_day_rates(valuation, doctor_days, lambda d: [points(d, c) for c in classes])
    numbers = count()
    members = tuple(tuple(next(numbers) for _ in range(boxes.size)) for boxes in classes)
    return AgendaProblem(hospital, params.rules.setup_blocks, doctor_days, members, rates)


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
        return _BoxClass(len(boxes), (first,), first.fixed_owners, further)

    owned = Counter(boxes[0].fixed_owners[0] for boxes in fixed.values() for _ in boxes)
    kinds = tuple({rules.box_kind(box): box for box in plain}.values())
    by_count = [
        _BoxClass(size, kinds, (name,))
        for name in counts
        if (size := min(counts[name] - owned[name], len(plain))) > 0
    ]
    return [*map(as_class, fixed.values()), *by_count, *map(as_class, shared.values())]
