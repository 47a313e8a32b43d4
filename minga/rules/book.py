"""Combines a hospital's rules, so that the planner need not know which rule answers a question."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from operator import attrgetter

from minga.domain import Box, Doctor, Hospital, mask_of
from minga.params import Params
from minga.rules.case import DayKey
from minga.rules.catalogue import RULES
from minga.rules.ownership import Ownership
from minga.rules.relations import Pair, Relations, partners
from minga.rules.rule import Restriction, Rule, as_declared, distinct_as_declared

_VALUED_FIELDS = ("specialty", "affinity")
"""What a box is worth to a doctor, before their weight, depends on these."""


class RuleBook:
    """Combines the rules' answers: a thing is allowed if every rule allows it."""

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self.hospital, self.relations = hospital, Relations(hospital)
        self.rules = [rule(hospital, params, self.relations) for rule in RULES]
        self._names = tuple(specialty.name for specialty in hospital.specialties)
        doctor_fields = [field for rule in RULES for field in rule.doctor_fields]
        box_fields = [field for rule in RULES for field in rule.box_fields]
        self.doctor_kind: Callable[[Doctor], Hashable] = _key([*_VALUED_FIELDS, *doctor_fields])
        """Doctors of one kind may use the same boxes, pins aside, and rank them alike."""
        self.box_kind: Callable[[Box], Hashable] = _key(box_fields)
        """Boxes of one kind suit the same doctors, and may have the same owners."""
        self._overriding: dict[str, list[Rule]] = {}
        self._unsuited: dict[Hashable, list[Rule]] = {}
        self._refusing: dict[Hashable, list[Rule]] = {}
        self._owners: dict[Hashable, tuple[str, ...]] = {}

    # Who may sit where.

    def suits(self, doctor: Doctor, box: Box) -> bool:
        """Tell whether a doctor may consult in a box, as far as that does not depend on owners."""
        return not self._against_box(doctor, box)

    def admits(self, owner: str, doctor: Doctor) -> bool:
        """Tell whether a doctor may consult in the boxes of this owner."""
        return not self._against_owner(owner, doctor)

    def may_permit(self, doctor: Doctor, box: Box, ownership: Ownership) -> bool:
        """Tell whether a doctor may consult in a box now, or might once it has further owners."""
        return (
            self.suits(doctor, box)
            and all(self.admits(owner, doctor) for owner in ownership.owners[box.name])
            and self.avoided_by[doctor.specialty].isdisjoint(ownership.in_corridor[box.corridor])
        )

    def permits(self, doctor: Doctor, box: Box, ownership: Ownership) -> bool:
        """Tell whether a doctor may consult in a box, on a day when they are not pinned."""
        specialty = doctor.specialty
        if specialty in self.confined and specialty not in ownership.in_corridor[box.corridor]:
            return False
        return self.may_permit(doctor, box, ownership)

    def forbidding(
        self, doctor: Doctor, day: int, box: Box, ownership: Ownership, complete: bool = True
    ) -> list[Rule]:
        """List the rules that keep a doctor out of a box on a day.

        Unless the ownership is `complete`, only those count that no further owner could satisfy.
        """
        specialty, present = doctor.specialty, ownership.in_corridor[box.corridor]
        found = [*self._against_box(doctor, box)]
        for owner in ownership.owners[box.name]:
            found += self._against_owner(owner, doctor)
        found += (r for r, pins in self._pins if pins.get((doctor.name, day), box.name) != box.name)
        if not self.avoided_by[specialty].isdisjoint(present):
            found += (
                rule for rule in self.rules if present.intersection(rule.avoided_by(specialty))
            )
        if complete and specialty not in present:
            found += self.confined.get(specialty, ())
        return sorted(set(found), key=self.rules.index)

    @cached_property
    def pinned(self) -> dict[DayKey, str]:
        """By doctor and day: the one box that is open to them, where there is such a box."""
        return {key: box for _, pins in self._pins for key, box in pins.items()}

    @cached_property
    def avoided_by(self) -> dict[str, frozenset[str]]:
        """By specialty: those in whose corridors its doctors may not consult."""
        rules = self._answering("avoided_by")
        return {n: frozenset(o for rule in rules for o in rule.avoided_by(n)) for n in self._names}

    @cached_property
    def avoided(self) -> frozenset[str]:
        """The specialties whose presence closes a corridor to some doctors."""
        return frozenset().union(*self.avoided_by.values())

    @cached_property
    def confined(self) -> dict[str, list[Rule]]:
        """The specialties whose doctors keep to its corridors, with the rules that say so."""
        rules = self._answering("confines")
        return {n: found for n in self._names if (found := [r for r in rules if r.confines(n)])}

    @cached_property
    def selective(self) -> tuple[str, ...]:
        """The specialties whose boxes are closed to some of the hospital's doctors."""
        refusing = frozenset().union(*self.refusing_owners)
        return tuple(name for name in self._names if name in refusing)

    @cached_property
    def refusing_owners(self) -> list[set[str]]:
        """For each of `doctor_examples`: the specialties whose boxes are closed to it."""
        doctors = list(self.doctor_examples.values())
        found: list[set[str]] = [set() for _ in doctors]
        for rule in self._answering("admits"):
            wary = list(filter(rule.may_refuse, self._names))
            for doctor, places in distinct_as_declared(rule, doctors):
                owners = [name for name in wary if not rule.admits(name, doctor)]
                for place in places:
                    found[place].update(owners)
        return found

    def suited_masks(self, boxes: Sequence[Box]) -> list[int]:
        """Answer `suits` for each of `doctor_examples`, with a bit for each of these boxes."""
        doctors = list(self.doctor_examples.values())
        found = [(1 << len(boxes)) - 1] * len(doctors)
        for rule in self._answering("suits"):
            shown = [(box, mask_of(places)) for box, places in distinct_as_declared(rule, boxes)]
            for doctor, places in distinct_as_declared(rule, doctors):
                suited = sum(mask for box, mask in shown if rule.suits(doctor, box))
                for place in places:
                    found[place] &= suited
        return found

    @cached_property
    def doctor_examples(self) -> dict[Hashable, Doctor]:
        """One doctor of each kind."""
        return {self.doctor_kind(doctor): doctor for doctor in self.hospital.doctors}

    # Who may own what.

    def allowed_owners(self, box: Box) -> tuple[str, ...]:
        """List the specialties that may be among a box's owners."""
        if (key := self.box_kind(box)) not in self._owners:
            shown = [(rule, as_declared(rule, box)) for rule in self._answering("may_own")]
            self._owners[key] = tuple(
                name for name in self._names if all(r.may_own(name, seen) for r, seen in shown)
            )
        return self._owners[key]

    def possible_first_owners(self, box: Box) -> tuple[str, ...]:
        """List the specialties that could be a box's first owner."""
        return box.fixed_owners[:1] or self.allowed_owners(box)

    def possible_further_owners(self, box: Box) -> tuple[str, ...]:
        """List the specialties that could fill a vacancy among a box's owners."""
        names = self.allowed_owners(box) if box.vacancies else ()
        return tuple(name for name in names if name not in box.fixed_owners)

    def count_range(self, specialty: str) -> tuple[int, int | None]:
        """Give the fewest and the most boxes of which a specialty may be the first owner."""
        ranges = [rule.count_range(specialty) for rule in self.rules]
        limits = [most for _, most in ranges if most is not None]
        return max(fewest for fewest, _ in ranges), min(limits, default=None)

    def most_usable(self, specialty: str) -> int | None:
        """Give the most boxes of its own that a specialty's doctors could use, if it is limited."""
        limits = (rule.most_usable(specialty) for rule in self.rules)
        return min((most for most in limits if most is not None), default=None)

    @cached_property
    def must_meet(self) -> dict[Pair, Rule]:
        """The pairs that must own boxes in a common corridor, each with a rule that says so."""
        return {pair: rule for rule in self.rules for pair in rule.must_meet()}

    @cached_property
    def must_not_meet(self) -> dict[Pair, Rule]:
        """The pairs that may own boxes in no common corridor, each with a rule that says so."""
        return {pair: rule for rule in self.rules for pair in rule.must_not_meet()}

    @cached_property
    def required_neighbours(self) -> dict[str, set[str]]:
        """By specialty: those that it must meet."""
        return partners(self.must_meet)

    @cached_property
    def barred_neighbours(self) -> dict[str, set[str]]:
        """By specialty: those that it must not meet."""
        return partners(self.must_not_meet)

    # Why there is no plan, and what would give one.

    def contradictions(self) -> list[str]:
        """Say why there can be no pre-assignment, where counting shows it."""
        return [fact for rule in self.rules for fact in rule.contradictions()]

    def broken_by(self, ownership: Ownership) -> list[str]:
        """Say which rules a pre-assignment breaks. Some of its boxes may have no owner yet."""
        return [fact for rule in self.rules for fact in rule.broken_by(ownership)]

    def objection(self, box: Box, owners: tuple[str, ...]) -> str:
        """Say why a box cannot keep the owners that it had, to follow "but". Empty if it can."""
        return next(filter(None, (rule.objection(box, owners) for rule in self.rules)), "")

    def restrictions(self) -> list[Restriction]:
        """List what this hospital chose under any rule, each with how to lift it."""
        return [restriction for rule in self.rules for restriction in rule.restrictions()]

    def fit_out(self, box: Box, doctor: Doctor) -> Box:
        """Give a box that is yet to be opened all that this doctor needs of it."""
        for rule in self.rules:
            box = rule.fit_out(box, doctor)
        return box

    def fittings(self, box: Box) -> list[str]:
        """Say what `fit_out` gave a box."""
        return [words for rule in self.rules if (words := rule.fittings(box))]

    def _answering(self, question: str) -> list[Rule]:
        """List the rules that override this method."""
        if question not in self._overriding:
            default = getattr(Rule, question)
            found = [rule for rule in self.rules if getattr(type(rule), question) is not default]
            self._overriding[question] = found
        return self._overriding[question]

    @cached_property
    def _pins(self) -> list[tuple[Rule, dict[DayKey, str]]]:
        return [(rule, dict(rule.pinned())) for rule in self._answering("pinned")]

    def _against_box(self, doctor: Doctor, box: Box) -> list[Rule]:
        if (key := (self.doctor_kind(doctor), self.box_kind(box))) not in self._unsuited:
            self._unsuited[key] = [
                rule
                for rule in self._answering("suits")
                if not rule.suits(as_declared(rule, doctor), as_declared(rule, box))
            ]
        return self._unsuited[key]

    def _against_owner(self, owner: str, doctor: Doctor) -> list[Rule]:
        if (key := (owner, self.doctor_kind(doctor))) not in self._refusing:
            rules = self._answering("admits")
            self._refusing[key] = [r for r in rules if not r.admits(owner, as_declared(r, doctor))]
        return self._refusing[key]


def _key(fields: Iterable[str]) -> Callable[[object], Hashable]:
    return attrgetter(*dict.fromkeys(fields))
