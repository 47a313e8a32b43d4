"""(P) [4.1–4.23] in Pyomo, with the rules that the thesis states only in words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from minga.hospital import Box, Doctor, Hospital
from minga.params import Params
from minga.results import Preassignment, Seat
from minga.solvers.from_pyomo import Builder, is_set
from minga.valuation import Valuation


def count_consultation_variables(hospital: Hospital) -> int:
    """At most this many variables x: one for each available block and box."""
    blocks = sum(len(day.blocks) for doctor in hospital.doctors for day in doctor.workdays)
    return blocks * len(hospital.boxes)


class WholeModel(Builder):
    """Variables exist only where a doctor is available and the box could ever suit them."""

    def __init__(
        self, hospital: Hospital, params: Params, ranges: Mapping[str, tuple[int, int]]
    ) -> None:
        super().__init__()
        self.hospital, self.valuation = hospital, Valuation(hospital, params)
        self._setup, self._ranges = params.rules.setup_blocks, ranges
        binary = self.model.binaries.add
        self.first_owner = {
            box: {name: binary() for name in box.fixed_owners[:1] or box.only_for or ranges}
            for box in hospital.boxes
        }
        self.present = {
            (name, corridor): binary() for name in ranges for corridor in self.valuation.corridors
        }
        self.consults = {
            (doctor, workday.day, box): {block: binary() for block in workday.blocks}
            for doctor in hospital.doctors
            for workday in doctor.workdays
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

    def _boxes_for(self, doctor: Doctor, day: int) -> list[Box]:
        """`equipment`, `only_for` and `pin`."""
        pins = [p.box for p in self.hospital.pins if (p.doctor, p.day) == (doctor.name, day)]
        boxes = [box for box in self.hospital.boxes if not pins or box.name in pins]
        return [box for box in boxes if self.valuation.suits(doctor, box)]

    def owns(self, specialty: str, box: Box) -> Any:
        return 1 if specialty in box.fixed_owners[1:] else self.first_owner[box].get(specialty, 0)

    def total(self, specialty: str) -> Any:
        return sum(owners.get(specialty, 0) for owners in self.first_owner.values())

    def one_owner(self) -> None:
        """[4.7]."""
        for owners in self.first_owner.values():
            self.require(sum(owners.values()) == 1)

    def quota(self) -> None:
        """[4.6]."""
        for specialty, (fewest, most) in self._ranges.items():
            self.require(self.total(specialty) >= fewest)
            self.require(self.total(specialty) <= most)

    def presence(self) -> None:
        """[4.9, 4.10]."""
        for (specialty, corridor), present in self.present.items():
            boxes = self.valuation.corridors[corridor]
            owned = sum(self.owns(specialty, box) for box in boxes)
            self.require(owned <= len(boxes) * present)
            self.require(owned >= present)

    def together(self) -> None:
        """[4.11–4.13]."""
        for pair in self.valuation.together:
            shared = {corridor: self.model.binaries.add() for corridor in self.valuation.corridors}
            for corridor, both in shared.items():
                self.require(sum(self.present[name, corridor] for name in pair) >= 2 * both)
            self.require(sum(shared.values()) >= 1)

    def apart(self) -> None:
        """[4.11, 4.14]."""
        for pair in self.valuation.apart:
            for corridor in self.valuation.corridors:
                self.require(sum(self.present[name, corridor] for name in pair) <= 1)

    def _days(self, doctor: Doctor, day: int) -> Iterator[tuple[Box, dict[int, Any]]]:
        for box in self.hospital.boxes:
            if blocks := self.consults.get((doctor, day, box)):
                yield box, blocks

    def availability_and_procedures(self) -> None:
        """[4.1, 4.3]."""
        for doctor in self.hospital.doctors:
            procedures = []
            for workday in doctor.workdays:
                days = [blocks for _, blocks in self._days(doctor, workday.day)]
                for block in workday.blocks:
                    closed = block in workday.no_procedures or not doctor.procedure_blocks
                    procedures.append(0 if closed else self.model.binaries.add())
                    self.require(sum(blocks[block] for blocks in days) + procedures[-1] == 1)
            self.require(sum(procedures) == doctor.procedure_blocks)

    def one_doctor_and_setup(self) -> None:
        """[4.2, 4.8]."""
        users: dict[tuple[Box, int, int], dict[str, Any]] = defaultdict(dict)
        for (doctor, day, box), blocks in self.consults.items():
            for block, consults in blocks.items():
                users[box, day, block][doctor.name] = consults
        for (box, day, block), now in users.items():
            self.require(sum(now.values()) <= 1)
            for later in range(block + 1, block + 1 + self._setup):
                after = users.get((box, day, later), {})
                for name, consults in now.items():
                    if others := [variable for other, variable in after.items() if other != name]:
                        self.require(consults + sum(others) <= 1)

    def one_box_a_day(self) -> None:
        """[4.15, 4.16]."""
        for doctor in self.hospital.doctors:
            for workday in doctor.workdays:
                used = []
                for _, blocks in self._days(doctor, workday.day):
                    used.append(self.model.binaries.add())
                    self.require(sum(blocks.values()) <= len(blocks) * used[-1])
                self.require(sum(used) <= 1)

    def _consultations(self, doctors: list[Doctor], boxes: list[Box]) -> tuple[Any, int]:
        """How many blocks these doctors consult in these boxes, and the most they could."""
        days = [(doctor, day) for doctor in doctors for day in doctor.workdays]
        blocks = (self.consults.get((d, day.day, box), {}) for d, day in days for box in boxes)
        return sum(x for some in blocks for x in some.values()), sum(len(d.blocks) for _, d in days)

    def _doctors_of(self, specialty: str) -> list[Doctor]:
        return [doctor for doctor in self.hospital.doctors if doctor.specialty == specialty]

    def exclusive(self) -> None:
        """[4.4]."""
        for specialty in self.hospital.specialties:
            name = specialty.name
            strangers = [d for d in self.hospital.doctors if not self.valuation.admits(name, d)]
            for box in self.hospital.boxes if strangers else ():
                used, most = self._consultations(strangers, [box])
                self.link((1 - self.owns(name, box)) * most - used)

    def stays_in_corridor(self) -> None:
        """[4.5]."""
        for (name, corridor), present in self.present.items():
            if self.valuation.specialties[name].stays_in_corridor:
                boxes = self.valuation.corridors[corridor]
                used, most = self._consultations(self._doctors_of(name), boxes)
                self.link(present * most - used)

    def apart_in_agenda(self) -> None:
        for (name, corridor), present in self.present.items():
            for other in sorted(self.valuation.avoids[name]):
                boxes = self.valuation.corridors[corridor]
                used, most = self._consultations(self._doctors_of(other), boxes)
                self.link((1 - present) * most - used)

    def preassignment_value(self) -> Any:
        """[4.21, 4.22]."""
        worths = []
        for box, owners in self.first_owner.items():
            corridor = self.valuation.corridors[box.corridor]
            for specialty, owns in owners.items():
                worths.append(self.model.amounts.add())
                neighbours = sum(
                    self.valuation.pair_points(specialty, other) * owned
                    for neighbour in corridor
                    for other, owned in self.first_owner[neighbour].items()
                )
                self.require(worths[-1] <= neighbours)
                self.require(worths[-1] <= self.valuation.values.same_owner * len(corridor) * owns)
        return sum(worths)

    def agenda_value(self) -> Any:
        """[4.17–4.20]."""
        values, worths = self.valuation.values, []
        for (doctor, _, box), blocks in self.consults.items():
            weight = self.valuation.weight(doctor)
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
                    worths.append(self.model.amounts.add())
                    self.require(worths[-1] <= weight * most * consults)
                    self.link(earned - worths[-1])
        return sum(worths)

    def preassignment(self) -> Preassignment:
        return Preassignment(
            {
                box.name: box.fixed_owners or tuple(n for n, owns in owners.items() if is_set(owns))
                for box, owners in self.first_owner.items()
            }
        )

    def agenda(self) -> tuple[Seat, ...]:
        seats = []
        for doctor in self.hospital.doctors:
            for workday in doctor.workdays:
                where = {
                    block: box.name
                    for box, blocks in self._days(doctor, workday.day)
                    for block, consults in blocks.items()
                    if is_set(consults)
                }
                procedures = tuple(block for block in workday.blocks if block not in where)
                box = next(iter(where.values()), None)
                seats.append(Seat(doctor.name, workday.day, box, tuple(where), procedures))
        return tuple(seats)
