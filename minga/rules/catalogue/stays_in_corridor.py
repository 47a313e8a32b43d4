"""The rule `stays_in_corridor`."""

from collections.abc import Iterator

from minga.rules.rule import Restriction, Rule
from minga.translation import message, phrase


class StaysInCorridor(Rule):
    """Such a specialty's doctors consult only in corridors where it owns a box [4.5]."""

    name = "stays_in_corridor"
    message = phrase("Outside the corridors that the specialty must stay in: {boxes}.")

    def confines(self, specialty: str) -> bool:
        return self.specialties[specialty].stays_in_corridor

    def restrictions(self) -> Iterator[Restriction]:
        for specialty in self.hospital.specialties:
            fact = message("consults only in its own corridors")
            yield from self.specialty_restriction(specialty, "stays_in_corridor", fact)
