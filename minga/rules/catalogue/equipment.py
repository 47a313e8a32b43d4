"""The rule `equipment`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from minga.domain import Box, Doctor
from minga.rules.case import Case
from minga.rules.rule import Restriction, Rule
from minga.translation import listing, message, phrase


class Equipment(Rule):
    """Doctors of a specialty that `needs_equipment` consult only in boxes equipped for it [2.1].

    A specialty also owns the boxes equipped for it, as one of their `fixed_owners`.
    """

    name = "equipment"
    doctor_fields = ("specialty",)
    box_fields = ("equipped_for",)
    message = phrase("The specialty needs equipment that these lack: {boxes}.")
    box_adjective = phrase("equipped")

    def suits(self, doctor: Doctor, box: Box) -> bool:
        return not self._needs(doctor.specialty) or doctor.specialty in box.equipped_for

    def most_usable(self, specialty: str) -> int | None:
        if not self._needs(specialty):
            return None
        equipped = (box for box in self.hospital.boxes if specialty in box.equipped_for)
        return sum(box.fixed_owners[0] == specialty for box in equipped)

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fact = message("consults only in boxes equipped for it")
            yield from self.specialty_restriction(specialty, "needs_equipment", fact)
        fact = phrase("must belong to {names}, whose equipment is there")
        for box, cleared in self.box_restrictions("equipped_for", fact):
            remedy = "" if any(map(self._needs, box.equipped_for)) else cleared.remedy
            yield Restriction(cleared.fact, remedy, partial(_unequipped, box, cleared))

    def fit_out(self, box: Box, doctor: Doctor) -> Box:
        needed = self._needs(doctor.specialty)
        return replace(box, equipped_for=(doctor.specialty,)) if needed else box

    def fittings(self, box: Box) -> str:
        return (
            message("equipped for {equipped_for}", equipped_for=listing(box.equipped_for))
            if box.equipped_for
            else ""
        )

    def _needs(self, specialty: str) -> bool:
        return self.specialties[specialty].needs_equipment


def _unequipped(box: Box, cleared: Restriction, case: Case) -> Case:
    """Remove a box's equipment, and its specialties' need for it, so that no plan is lost."""
    for name in box.equipped_for:
        case = case.with_specialty(name, needs_equipment=False)
    return cleared.lift(case)
