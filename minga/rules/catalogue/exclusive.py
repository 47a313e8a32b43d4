"""The rule `exclusive`."""

from collections.abc import Iterator

from minga.domain import Doctor
from minga.rules.rule import Restriction, Rule
from minga.translation import message, phrase


class Exclusive(Rule):
    """An `exclusive` specialty's boxes take only its doctors and those who like it [4.4]."""

    name = "exclusive"
    doctor_fields = ("specialty", "affinity")
    message = phrase("Their owner takes no visitors: {boxes}.")

    def admits(self, owner: str, doctor: Doctor) -> bool:
        if not self.may_refuse(owner):
            return True
        return owner == doctor.specialty or self.relations.likes(doctor, owner)

    def may_refuse(self, owner: str) -> bool:
        return self.specialties[owner].exclusive

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fact = message("admits only its doctors and those who like it")
            yield from self.specialty_restriction(specialty, "exclusive", fact)
