"""Random tiny hospitals, and an oracle that solves them by trying everything.

The oracle restates the rules and the values, and uses neither the models nor the verifier.
"""

import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

from minga.domain import Pin, Preassignment, Seat, Specialty
from minga.params import Params, Rules
from tests.build import box, doctor, hospital

SPECIALTIES = ("Cardio", "Derma", "Eye")


def random_hospital(seed):
    """A hospital and its parameters: 2 to 4 boxes, 2 to 4 doctors, and 1 or 2 days."""
    rng = random.Random(seed)
    places = rng.choice(["AA", "AB", "AAB", "ABC", "AAAA", "AAAB", "AAAB", "AABB", "AABB", "AABC"])
    names = SPECIALTIES[: rng.randint(2, min(3, len(places)))]
    boxes = [_random_box(rng, f"{corridor}{n}", names) for n, corridor in enumerate(places)]
    days = rng.randint(1, 2)
    # One specialty has most of the doctors, so that some must sit in the others' boxes.
    staff = rng.choices([*names, *[rng.choice(names)] * 4], k=rng.choice([2, 3, 3, 4, 4]))
    doctors = [_random_doctor(rng, f"D{n}", own, names, days) for n, own in enumerate(staff)]
    specialties = [_random_specialty(rng, name, boxes) for name in names]
    relations = []
    for pair in combinations(names, 2):
        kind = rng.choice(["together", "apart", "affine", "prefers", None, None])
        if kind:
            relations.append((kind, *(rng.sample(pair, 2) if kind == "prefers" else pair)))
    pins = [
        Pin(person.name, rng.choice(boxes).name, workday.day)
        for person in doctors
        for workday in person.workdays
        if rng.random() < 0.08
    ]
    rules = Rules(setup_blocks=rng.choice([0, 1, 1, 2]), apart_in_agenda=rng.random() < 0.75)
    site = hospital(doctors, boxes, specialties, relations, pins)
    return (_with_features(rng, site) if rng.random() < 0.3 else site), Params(rules=rules)


def _with_features(rng, site):
    def some(chance):
        return tuple(word for word in ("hoist", "sink") if rng.random() < chance)

    return replace(
        site,
        boxes=tuple(replace(b, features=some(0.7)) for b in site.boxes),
        doctors=tuple(replace(d, needs=some(0.25)) for d in site.doctors),
        specialties=tuple(replace(s, needs=some(0.1)) for s in site.specialties),
    )


def random_shared_hospital(seed):
    """The same hospital, in which one or two boxes may have two owners."""
    site, params = random_hospital(seed)
    rng = random.Random(f"shared {seed}")
    shared = rng.sample(site.boxes, rng.randint(1, 2))
    boxes = tuple(replace(b, max_owners=2) if b in shared else b for b in site.boxes)
    return replace(site, boxes=boxes), params


def _random_box(rng, name, specialties):
    one = (rng.choice(specialties),)
    several = tuple(sorted(rng.sample(specialties, len(specialties) - 1)))
    details = [{}, {"equipped_for": one}, {"only_for": several}, {"owners": one}]
    return box(name, floor="1" if name[0] == "C" else "2", **rng.choices(details, [8, 2, 2, 1])[0])


def _random_specialty(rng, name, boxes):
    equipped = any(name in place.equipped_for for place in boxes)
    return Specialty(
        name,
        min_boxes=rng.choice([0, 1, 1, 1]),
        max_boxes=rng.choice([None, None, None, 1, 2, 3]),
        needs_equipment=equipped and rng.random() < 0.5,
        exclusive=rng.random() < 0.4,
        stays_in_corridor=rng.random() < 0.35,
        weight=rng.choice([1.0, 1.0, 2.0]),
    )


def _random_doctor(rng, name, own, specialties, days):
    off = rng.choice([None, None, 0, 1]) if days == 2 else None
    week = [[] if day == off else _random_shift(rng) for day in range(days)]
    closed = [block for block in range(16, 26) if rng.random() < 0.25]
    open_blocks = sum(block not in closed for shift in week for block in shift)
    other = rng.choice([specialty for specialty in specialties if specialty != own])
    return doctor(
        name,
        own,
        *week,
        closed=closed,
        role=rng.choice(["physician", "physician", "resident", "non_medical"]),
        contract_hours=rng.choice([None, 22, 33]),
        procedure_blocks=min(rng.choice([0, 1, 2, 3]), open_blocks),
        affinity=(other,) if rng.random() < 0.2 else (),
    )


def _random_shift(rng):
    """Two to five blocks, some with a break."""
    start = rng.randint(16, 19)
    blocks = list(range(start, start + rng.randint(2, 5)))
    if len(blocks) > 2 and rng.random() < 0.4:
        return [blocks[0], *blocks[rng.randint(2, len(blocks) - 1) :]]
    return blocks


def box_counts(preassignment):
    return Counter(owners[0] for owners in preassignment.owners.values())


class Oracle:
    """`ignore` names a rule to leave out."""

    def __init__(self, hospital, params, ignore=None):
        self.hospital, self.rules, self.values = hospital, params.rules, params.values
        self.ignore = ignore
        self.specialties = {specialty.name: specialty for specialty in hospital.specialties}
        self._share_box = cache(self._share_box)

    def layouts(self):
        """Every way to give each box up to `max_owners` owners, valid or not."""
        boxes = [place.name for place in self.hospital.boxes]
        choices = product(*map(self._owner_lists, self.hospital.boxes))
        return [Preassignment(dict(zip(boxes, owners, strict=True))) for owners in choices]

    def _owner_lists(self, place):
        sizes = range(1, place.max_owners + 1)
        return [owners for size in sizes for owners in permutations(self.specialties, size)]

    def preassignments(self):
        """Every valid pre-assignment, with its value."""
        valid = [layout for layout in self.layouts() if self._is_valid(layout)]
        return [(layout, self._layout_value(layout)) for layout in valid]

    def totals(self):
        """Every valid pre-assignment that has an agenda, with the best total value."""
        return [
            (layout, value + agenda)
            for layout, value in self.preassignments()
            if (agenda := self.best_agenda_value(layout)) is not None
        ]

    def best_agenda_value(self, layout):
        best = self.best_agenda(layout)
        return None if best is None else best[0]

    def best_agenda(self, layout):
        """The best value and its seats, or None. Tries every spread of procedures over the days."""
        doctors = self.hospital.doctors
        boxes_for = cache(lambda visit: self._boxes_for(layout, *visit))
        best_day = cache(lambda visits: self._best_day(visits, boxes_for))
        agendas = []
        for spreads in product(*map(self._spreads, doctors)):
            visits = [visit for spread in spreads for visit in spread]
            days = [
                best_day(tuple(visit for visit in visits if visit[1].day == day))
                for day in sorted({workday.day for _, workday, _ in visits})
            ]
            if None not in days:
                seats = tuple(seat for _, seats in days for seat in seats)
                agendas.append((sum(value for value, _ in days), seats))
        return max(agendas, key=lambda agenda: agenda[0], default=None)

    def _spreads(self, person):
        """Each way to spread the procedures, as visits: (doctor, workday, procedures that day)."""
        options = [
            [(person, workday, n) for n in range(len(self._open_blocks(workday)) + 1)]
            for workday in person.workdays
        ]
        return [
            visits
            for visits in product(*options)
            if sum(n for _, _, n in visits) == person.procedure_blocks
        ]

    def _open_blocks(self, workday):
        closed = () if self.ignore == "procedures" else workday.no_procedures
        return [block for block in workday.blocks if block not in closed]

    def _best_day(self, visits, boxes_for):
        """Tries every box for every doctor, the most valuable choice first."""
        choices = product(*map(boxes_for, visits))
        for choice in sorted(choices, key=lambda choice: -sum(value for _, value in choice)):
            groups = {}
            for visit, (name, _) in zip(visits, choice, strict=True):
                groups.setdefault(name, []).append(visit)
            shared = [self._share_box(name, tuple(group)) for name, group in groups.items()]
            if None not in shared:
                return sum(value for _, value in choice), [s for seats in shared for s in seats]
        return None

    def _boxes_for(self, layout, person, workday, procedures):
        consultations = len(workday.blocks) - procedures
        if not consultations:
            return [(None, 0)]
        return [
            (place.name, consultations * self._block_value(layout, person, place))
            for place in self.hospital.boxes
            if self._may_use(layout, person, workday.day, place)
        ]

    def _share_box(self, name, visits):
        """Seats that fit these doctors into one box, or None. Tries every time for procedures."""
        options = [
            [
                Seat(person.name, day.day, name, tuple(b for b in day.blocks if b not in out), out)
                for out in combinations(self._open_blocks(day), procedures)
            ]
            for person, day, procedures in visits
        ]
        for seats in product(*options):
            if all(self._fit(one, other) for one, other in combinations(seats, 2)):
                return seats
        return None

    def _fit(self, one, other):
        distances = {abs(a - b) for a in one.consultations for b in other.consultations}
        return self._keeps(
            one_doctor=0 not in distances,
            setup=distances.isdisjoint(range(1, self.rules.setup_blocks + 1)),
        )

    def _keeps(self, **rules):
        return all(kept for rule, kept in rules.items() if rule != self.ignore)

    def _is_valid(self, layout):
        counts = box_counts(layout)
        owned = [(place, layout.owners[place.name]) for place in self.hospital.boxes]

        def meet(kind):
            return [
                bool(self._corridors(layout, r.first) & self._corridors(layout, r.second))
                for r in self.hospital.relations
                if r.kind == kind
            ]

        return self._keeps(
            quota=all(
                s.min_boxes <= counts[s.name]
                and (s.max_boxes is None or counts[s.name] <= s.max_boxes)
                for s in self.hospital.specialties
            ),
            equipment=all(place.equipped_for in ((), owners[:1]) for place, owners in owned),
            only_for=all(set(owners) <= set(place.only_for or owners) for place, owners in owned),
            pin=all(place.owners == owners[: len(place.owners)] for place, owners in owned),
            together=all(meet("together")),
            apart=not any(meet("apart")),
        )

    def _may_use(self, layout, person, day, place):
        own, owners = self.specialties[person.specialty], layout.owners[place.name]
        neighbours = [s for s in self.specialties if place.corridor in self._corridors(layout, s)]
        pins = [pin for pin in self.hospital.pins if (pin.doctor, pin.day) == (person.name, day)]
        return self._keeps(
            equipment=not own.needs_equipment or own.name in place.equipped_for,
            only_for=not place.only_for or own.name in place.only_for,
            features=all(need in place.features for need in (*person.needs, *own.needs)),
            apart=not self.rules.apart_in_agenda
            or not any(self._related("apart", own.name, other) for other in neighbours),
            exclusive=all(
                owner == own.name or self._likes(person, owner)
                for owner in owners
                if self.specialties[owner].exclusive
            ),
            stays_in_corridor=not own.stays_in_corridor or own.name in neighbours,
            pin=all(pin.box == place.name for pin in pins),
        )

    def _layout_value(self, layout):
        total = 0
        for one, other in product(self.hospital.boxes, repeat=2):
            first, second = layout.owners[one.name][0], layout.owners[other.name][0]
            if one.corridor != other.corridor:
                continue
            if first == second:
                total += self.values.same_owner
            elif self._related("together", first, second):
                total += self.values.together_owners
            else:
                total += self.values.other_owners
        return total

    def _block_value(self, layout, person, place):
        values, owners = self.values, layout.owners[place.name]
        if person.specialty in owners:
            points = values.own_box
        else:
            liked = any(self._likes(person, owner) for owner in owners)
            points = values.liked_box if liked else values.other_box
        if place.corridor in self._corridors(layout, person.specialty):
            points += values.own_corridor
        if person.role != "physician":
            points *= getattr(values, person.role)
        if (person.contract_hours or 0) >= values.full_time_hours:
            points *= values.full_time
        return points * self.specialties[person.specialty].weight

    def _corridors(self, layout, specialty):
        return {b.corridor for b in self.hospital.boxes if specialty in layout.owners[b.name]}

    def _related(self, kind, *pair):
        return any(
            r.kind == kind
            and pair in ((r.first, r.second), (r.second, r.first))[: 1 if kind == "prefers" else 2]
            for r in self.hospital.relations
        )

    def _likes(self, person, specialty):
        return specialty in person.affinity or any(
            self._related(kind, person.specialty, specialty)
            for kind in ("together", "affine", "prefers")
        )
