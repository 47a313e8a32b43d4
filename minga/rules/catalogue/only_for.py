"""The rule `only_for`."""

from collections.abc import Iterator

from minga.domain import Box, Doctor
from minga.rules.rule import Restriction, Rule
from minga.translation import listing, message, phrase


class OnlyFor(Rule):
    """A box with `only_for` is owned and used only by those specialties [2.1]."""

    name = "only_for"
    doctor_fields = ("specialty",)
    box_fields = ("only_for",)
    message = phrase("Kept for other specialties: {boxes}.")

    def suits(self, doctor: Doctor, box: Box) -> bool:
        return self.may_own(doctor.specialty, box)

    def may_own(self, specialty: str, box: Box) -> bool:
        return not box.only_for or specialty in box.only_for

    def objection(self, box: Box, owners: tuple[str, ...]) -> str:
        if all(self.may_own(owner, box) for owner in owners):
            return ""
        return message("is now only for {only_for} (only_for)", only_for=listing(box.only_for))

    def restrictions(self) -> Iterator[Restriction]:
        for _, restriction in self.box_restrictions(
            "only_for", phrase("may be owned and used only by {names}")
        ):
            yield restriction
