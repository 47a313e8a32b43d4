"""The whole model (P) [4.1–4.23] in Pyomo, with the rules that the thesis states only in words."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import chain
from typing import Any

from minga.domain import (
    Box,
    Doctor,
    Hospital,
    Preassignment,
    Seat,
    Workday,
    box_groups,
    busiest_groups,
    list_periods,
    seated_days,
)
from minga.params import Params
from minga.rules import Valuation
from minga.solvers import PyomoModel, is_set


def busiest_dates(hospital: Hospital) -> dict[int, list[int]]:
    """List, by weekday, the date masks on which the largest sets of workdays occur together."""
    masks: dict[int, list[int]] = defaultdict(list)
    for row in (row for doctor in hospital.doctors for row in seated_days(doctor, hospital.year)):
        masks[row.day].append(row.recurrence.mask(row.day, hospital.year))
    return {day: busiest_groups(masks[day]) for day in sorted(masks)}


def count_consultation_variables(hospital: Hospital) -> int:
    """Count at most how many variables x the model has: one for each available block and box."""
    blocks = sum(len(day.blocks) for d in hospital.doctors for day in seated_days(d, hospital.year))
    return blocks * len(hospital.boxes)


def liked_owners(valuation: Valuation, doctor: Doctor) -> list[str]:
    """List the doctor's own specialty, and those that they like."""
    return [n for n in valuation.specialties if n == doctor.specialty or valuation.likes(doctor, n)]


def ceiling(valuation: Valuation) -> float:
    """Bound a plan's value by 4.18, 4.19 and 4.22 alone, for where a solver proved no better."""
    pairs = sum(len(boxes) ** 2 for boxes in valuation.corridors.values())
    return valuation.values.same_owner * pairs + valuation.agenda_ceiling()


class WholeModel(PyomoModel):
    """A MIP that chooses the boxes' owners and the doctors' seats at once: the thesis's (P).

    Variables exist only where a doctor is available and the box could ever suit them.

    `ranges` narrows the box counts that `quota` allows. `halves` are two other models, to take
    the pre-assignment's variables and rules, and the agenda's.
    """

    def __init__(
        self,
        hospital: Hospital,
        params: Params,
        ranges: Mapping[str, tuple[int, int]] | None = None,
        halves: tuple[PyomoModel, PyomoModel] | None = None,
    ) -> None:
        super().__init__()
        self.hospital, self.valuation = hospital, Valuation(hospital, params)
        self.rules = self.valuation.rules
        self._setup, self._ranges = params.rules.setup_blocks, ranges or {}
        self.owning, self.seating = halves or (self, self)
        binary = self.owning.model.binaries.add
        self.first_owner = {
            box: {name: binary() for name in self.rules.possible_first_owners(box)}
            for box in hospital.boxes
        }
        self.further_owner = {
            box: {name: binary() for name in self.rules.possible_further_owners(box)}
            for box in hospital.boxes
        }
        self.present = {
            (name, corridor): binary()
            for name in self.valuation.specialties
            for corridor in self.valuation.corridors
        }
        binary = self.seating.model.binaries.add
        self._workdays = {
            doctor: [
                hours
                for workday in seated_days(doctor, hospital.year)
                for hours, _ in self.possible_hours(doctor, workday)
            ]
            for doctor in hospital.doctors
        }
        self.consults = {
            (doctor, workday, box): {block: binary() for block in workday.blocks}
            for doctor in hospital.doctors
            for workday in self._workdays[doctor]
            for box in self._boxes_for(doctor, workday.day)
        }
        self.one_owner()
        self.quota()
        self.presence()
        self.together()
        self.apart()
        self.availability_and_procedures()
        self.one_doctor_and_setup()
        self.one_box_a_day()
        self.exclusive()
        self.stays_in_corridor()
        self.apart_in_agenda()

    def link(self, slack: Any) -> None:
        """Require `slack` ≥ 0, for a constraint that ties the agenda to the pre-assignment."""
        self.require(slack >= 0)

    def is_open(self, box: Box) -> Any:
        """Express whether a box is part of the hospital. In (P), each is."""
        return 1

    def possible_hours(self, doctor: Doctor, workday: Workday) -> list[tuple[Workday, Any]]:
        """List the hours that a workday may have, each with whether it does. In (P), its own."""
        return [(workday, 1)]

    def _boxes_for(self, doctor: Doctor, day: int) -> list[Box]:
        """List the boxes that a doctor might use on a day, whoever owns them."""
        pinned = self.rules.pinned.get((doctor.name, day))
        boxes = [box for box in self.hospital.boxes if pinned in (None, box.name)]
        return [box for box in boxes if self.rules.suits(doctor, box)]

    def consultations(self, doctor_day: int) -> list[dict[int, Any]]:
        """List by box and block the variables of a doctor-day, given its place in `agenda`."""
        doctor, workday = [(d, day) for d, days in self._workdays.items() for day in days][
            doctor_day
        ]
        return [self.consults.get((doctor, workday, box), {}) for box in self.hospital.boxes]

    def owns(self, specialty: str, box: Box) -> Any:
        """Express whether a specialty owns a box, as its first owner or a further one."""
        if specialty in box.fixed_owners[1:]:
            return self.is_open(box)
        return self.first_owner[box].get(specialty, 0) + self.further_owner[box].get(specialty, 0)

    def total(self, specialty: str) -> Any:
        """Express how many boxes a specialty has in all, as their first owner."""
        return sum(owners.get(specialty, 0) for owners in self.first_owner.values())

    def one_owner(self) -> None:
        """Give each box one first owner [4.7], and further ones up to its vacancies [7.3]."""
        for box, owners in self.first_owner.items():
            self.owning.require(sum(owners.values()) == self.is_open(box))
            vacancies = box.vacancies * self.is_open(box)
            self.owning.require(sum(self.further_owner[box].values()) <= vacancies)
            for name in self.further_owner[box]:
                self.owning.require(self.owns(name, box) <= 1)

    def quota(self) -> None:
        """Keep each specialty's total of boxes within its range [4.6]."""
        for name in self.valuation.specialties:
            fewest, most = self._ranges.get(name, self.rules.count_range(name))
            self.owning.require(self.total(name) >= fewest)
            self.owning.require(
                self.total(name) <= (len(self.first_owner) if most is None else most)
            )

    def presence(self) -> None:
        """Make a specialty present in just the corridors where it owns a box [4.9, 4.10]."""
        for (specialty, corridor), present in self.present.items():
            boxes = self.valuation.corridors[corridor]
            owned = sum(self.owns(specialty, box) for box in boxes)
            self.owning.require(owned <= len(boxes) * present)
            self.owning.require(owned >= present)

    def together(self) -> None:
        """Give each pair that must meet a corridor in which both own boxes [4.11–4.13]."""
        for pair in self.rules.must_meet:
            shared = {
                corridor: self.owning.model.binaries.add() for corridor in self.valuation.corridors
            }
            for corridor, both in shared.items():
                self.owning.require(sum(self.present[name, corridor] for name in pair) >= 2 * both)
            self.owning.require(sum(shared.values()) >= 1)

    def apart(self) -> None:
        """Keep each pair that must not meet from owning boxes in one corridor [4.11, 4.14]."""
        for pair in self.rules.must_not_meet:
            for corridor in self.valuation.corridors:
                self.owning.require(sum(self.present[name, corridor] for name in pair) <= 1)

    def _days(self, doctor: Doctor, day: Workday) -> Iterator[tuple[Box, dict[int, Any]]]:
        for box in self.hospital.boxes:
            if blocks := self.consults.get((doctor, day, box)):
                yield box, blocks

    def availability_and_procedures(self) -> None:
        """Make each available block a consultation or one of its period's procedures [4.1, 4.3]."""
        for doctor in self.hospital.doctors:
            for period in list_periods(doctor, self.hospital.year):
                procedures = []
                possible = (self.possible_hours(doctor, row) for row in period.workdays)
                for workday, worked in chain.from_iterable(possible):
                    days = [blocks for _, blocks in self._days(doctor, workday)]
                    for block in workday.blocks:
                        closed = block in workday.no_procedures or not period.procedure_blocks
                        procedures.append(0 if closed else self.seating.model.binaries.add())
                        self.seating.require(
                            sum(blocks[block] for blocks in days) + procedures[-1] == worked
                        )
                self.seating.require(sum(procedures) == period.procedure_blocks)

    def one_doctor_and_setup(self) -> None:
        """Allow one doctor in a box at a time, with the setup time between two [4.2, 4.8].

        The constraints are those of each weekday's busiest dates.
        """
        busiest = busiest_dates(self.hospital)
        users: dict[tuple[Box, int, int, int], dict[str, Any]] = defaultdict(dict)
        for (doctor, workday, box), blocks in self.consults.items():
            its_dates = workday.recurrence.mask(workday.day, self.hospital.year)
            for dates in (dates for dates in busiest[workday.day] if dates & its_dates):
                for block, consults in blocks.items():
                    now = users[box, workday.day, dates, block]
                    now[doctor.name] = now.get(doctor.name, 0) + consults
        # Several dates may give one constraint.
        limited: dict[tuple[int, ...], tuple[Box, list[Any]]] = {}
        for (box, day, dates, block), now in users.items():
            groups = [list(now.values())]
            for later in range(block + 1, block + 1 + self._setup):
                after = users.get((box, day, dates, later), {})
                for name, consults in now.items():
                    if others := [variable for other, variable in after.items() if other != name]:
                        groups.append([consults, *others])
            limited.update((tuple(map(id, group)), (box, group)) for group in groups)
        for box, group in limited.values():
            self.seating.require(sum(group) <= self.is_open(box))

    def one_box_a_day(self) -> None:
        """Give each doctor one box for the whole day [4.15, 4.16], and for rows that meet."""
        for doctor, workdays in self._workdays.items():
            groups: dict[int, dict[Box, list[Any]]] = {}
            numbers = box_groups(doctor, workdays, self.hospital.year)
            for workday, number in zip(workdays, numbers, strict=True):
                by_box = groups.setdefault(number, defaultdict(list))
                for box, blocks in self._days(doctor, workday):
                    by_box[box] += blocks.values()
            for by_box in groups.values():
                used = []
                for consults in by_box.values():
                    used.append(self.seating.model.binaries.add())
                    self.seating.require(sum(consults) <= len(consults) * used[-1])
                self.seating.require(sum(used) <= 1)

    def _admit(self, doctors: list[Doctor], boxes: list[Box], allowed: Any) -> None:
        """Let these doctors consult in these boxes only if `allowed` is one."""
        days = [(doctor, day) for doctor in doctors for day in self._workdays[doctor]]
        blocks = (self.consults.get((d, day, box), {}) for d, day in days for box in boxes)
        if used := [consults for some in blocks for consults in some.values()]:
            self.link(allowed * sum(len(day.blocks) for _, day in days) - sum(used))

    def _doctors_of(self, specialty: str) -> list[Doctor]:
        return [doctor for doctor in self.hospital.doctors if doctor.specialty == specialty]

    def exclusive(self) -> None:
        """Keep doctors out of the boxes of a specialty that does not admit them [4.4]."""
        for name in self.rules.selective:
            barred = [d for d in self.hospital.doctors if not self.rules.admits(name, d)]
            for box in self.hospital.boxes:
                self._admit(barred, [box], 1 - self.owns(name, box))

    def stays_in_corridor(self) -> None:
        """Keep a confined specialty's doctors in the corridors where it owns a box [4.5]."""
        for (name, corridor), present in self.present.items():
            if name in self.rules.confined:
                self._admit(self._doctors_of(name), self.valuation.corridors[corridor], present)

    def apart_in_agenda(self) -> None:
        """Keep doctors out of the corridors of the specialties that they must avoid."""
        for (name, corridor), present in self.present.items():
            for other in sorted(
                n for n, avoided in self.rules.avoided_by.items() if name in avoided
            ):
                boxes = self.valuation.corridors[corridor]
                self._admit(self._doctors_of(other), boxes, 1 - present)

    def preassignment_value(self) -> Any:
        """Express the layout's value, over the pairs of boxes in each corridor [4.21, 4.22]."""
        terms = []
        for box, owners in self.first_owner.items():
            corridor = self.valuation.corridors[box.corridor]
            for specialty, owns in owners.items():
                terms.append(self.owning.model.amounts.add())
                neighbours = sum(
                    self.valuation.pair_points(specialty, other) * owned
                    for neighbour in corridor
                    for other, owned in self.first_owner[neighbour].items()
                )
                self.owning.require(terms[-1] <= neighbours)
                self.owning.require(
                    terms[-1] <= self.valuation.values.same_owner * len(corridor) * owns
                )
        return sum(terms)

    def agenda_value(self) -> Any:
        """Express the agenda's value, by each consultation's box and corridor [4.17–4.20]."""
        values, terms, shared = self.valuation.values, [], self._shared_box_points()
        for (doctor, workday, box), blocks in self.consults.items():
            share = workday.recurrence.share(workday.day, self.hospital.year)
            weight = self.valuation.weight(doctor) * share
            if self.further_owner[box]:
                by_owner = weight * shared[self.rules.doctor_kind(doctor), box]
            else:
                by_owner = sum(
                    weight * self.valuation.box_points(doctor, box.fixed_owners or (owner,)) * owns
                    for owner, owns in self.first_owner[box].items()
                )
            by_corridor = (
                weight * values.own_corridor * self.present[doctor.specialty, box.corridor]
            )
            for consults in blocks.values():
                for earned, most in (
                    (by_owner, values.own_box),
                    (by_corridor, values.own_corridor),
                ):
                    terms.append(self.seating.model.amounts.add())
                    self.seating.require(terms[-1] <= weight * most * consults)
                    self.link(earned - terms[-1])
        return sum(terms)

    def _shared_box_points(self) -> dict[tuple[Hashable, Box], Any]:
        """Express at most the best owner's points, by kind of doctor and box with a vacancy."""
        values, points = self.valuation.values, dict[tuple[Hashable, Box], Any]()
        for key, doctor in self.rules.doctor_examples.items():
            hosts = liked_owners(self.valuation, doctor)
            for box in (box for box, names in self.further_owner.items() if names):
                points[key, box] = best = self.owning.model.amounts.add()
                owned = (values.own_box - values.liked_box) * self.owns(doctor.specialty, box)
                liked = (values.liked_box - values.other_box) * sum(
                    self.owns(n, box) for n in hosts
                )
                self.owning.require(best <= values.other_box + liked + owned)
                self.owning.require(best <= values.liked_box + owned)
        return points

    def value(self) -> Any:
        """Express the plan's value [4.23]. Each call adds variables and constraints."""
        return self.preassignment_value() + self.agenda_value()

    def plan_value(self) -> float:
        """Value the loaded plan afresh, since an incumbent's objective may understate it."""
        layout, valuation = self.preassignment(), self.valuation
        return valuation.preassignment_value(layout) + valuation.agenda_value(layout, self.agenda())

    def preassignment(self) -> Preassignment:
        """Read the layout from the loaded solution."""

        def chosen(owners: dict[str, Any]) -> tuple[str, ...]:
            return tuple(name for name, owns in owners.items() if is_set(owns))

        return Preassignment(
            {
                box.name: (box.fixed_owners or chosen(owners)) + chosen(self.further_owner[box])
                for box, owners in self.first_owner.items()
            }
        )

    def agenda(self) -> tuple[Seat, ...]:
        """Read the seats from the loaded solution."""
        seats = []
        for doctor in self.hospital.doctors:
            for workday in self._workdays[doctor]:
                where = {
                    block: box.name
                    for box, blocks in self._days(doctor, workday)
                    for block, consults in blocks.items()
                    if is_set(consults)
                }
                procedures = tuple(block for block in workday.blocks if block not in where)
                box = next(iter(where.values()), None)
                seats.append(
                    Seat(
                        doctor.name,
                        workday.day,
                        box,
                        tuple(where),
                        procedures,
                        (),
                        workday.recurrence,
                    )
                )
        return tuple(seats)
