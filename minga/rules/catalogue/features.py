"""The rule `features`."""

from collections.abc import Iterator
from dataclasses import replace
from operator import methodcaller

from minga.domain import Box, Doctor
from minga.rules.rule import Restriction, Rule
from minga.translation import listing, message, phrase


class Features(Rule):
    """A doctor consults only in boxes that have all that they and their specialty need.

    It says nothing of who owns a box.
    """

    name = "features"
    doctor_fields = ("specialty", "needs")
    box_fields = ("features",)
    message = phrase("These lack something that the doctor needs: {boxes}.")
    box_adjective = phrase("suitable")

    def suits(self, doctor: Doctor, box: Box) -> bool:
        return self._needs(doctor).issubset(box.features)

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fact = message("consults only in boxes with {needs}", needs=listing(specialty.needs))
            yield from self.specialty_restriction(specialty, "needs", fact, (), message("blank"))
        for doctor in self.hospital.doctors:
            if needs := listing(doctor.needs):
                yield Restriction(
                    message(
                        "{doctor} consults only in boxes with {needs} (features).",
                        doctor=doctor.name,
                        needs=needs,
                    ),
                    message("Set needs to blank for {doctor}.", doctor=doctor.name),
                    methodcaller("with_doctors", [doctor.name], needs=()),
                )

    def fit_out(self, box: Box, doctor: Doctor) -> Box:
        return replace(box, features=tuple(sorted(self._needs(doctor).union(box.features))))

    def fittings(self, box: Box) -> str:
        return message("with {features}", features=listing(box.features)) if box.features else ""

    def _needs(self, doctor: Doctor) -> set[str]:
        return {*doctor.needs, *self.specialties[doctor.specialty].needs}
