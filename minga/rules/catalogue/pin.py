"""The rule `pin`."""

from collections.abc import Iterator, Mapping
from functools import partial

from minga.domain import Box
from minga.rules.case import Case, DayKey
from minga.rules.rule import Restriction, Rule
from minga.translation import listing, message, phrase


class Pinned(Rule):
    """What the pins table fixes is kept, and so are a box's `fixed_owners`."""

    name = "pin"
    message = phrase("The doctor is pinned here, which rules out {boxes}.")

    def pinned(self) -> Mapping[DayKey, str]:
        return {(pin.doctor, pin.day): pin.box for pin in self.hospital.pins}

    def objection(self, box: Box, owners: tuple[str, ...]) -> str:
        fixed = box.fixed_owners
        if set(fixed) <= set(owners) and fixed[:1] in ((), owners[:1]):
            return ""
        return message("is now fixed to {fixed} (pin, equipment)", fixed=listing(fixed))

    def restrictions(self) -> Iterator[Restriction]:
        for _, restriction in self.box_restrictions("owners", phrase("must belong to {names}")):
            yield restriction
        for doctor, box in dict.fromkeys((pin.doctor, pin.box) for pin in self.hospital.pins):
            fact, remedy = (
                message("{doctor} is pinned to {box} (pin).", doctor=doctor, box=box),
                message("Unpin {doctor} from {box}.", doctor=doctor, box=box),
            )
            yield Restriction(fact, remedy, partial(_unpinned, doctor, box))


def _unpinned(doctor: str, box: str, case: Case) -> Case:
    pins = (pin for pin in case.hospital.pins if (pin.doctor, pin.box) != (doctor, box))
    return case.with_tables(pins=tuple(pins))
