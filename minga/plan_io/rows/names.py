"""Finds the hospital's doctor, box or specialty that a cell names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Generic, TypeVar

from minga.domain import Box, Doctor, Hospital, Specialty

Named = TypeVar("Named", Box, Doctor, Specialty)


class Names(Generic[Named]):
    """Looks up doctors, boxes or specialties by name.

    It forgives case, spacing and the zeros that spreadsheets drop from 007, if only one name fits.
    """

    def __init__(self, things: Iterable[Named]) -> None:
        self._exact: dict[str, Named] = {thing.name: thing for thing in things}
        self._loose: dict[str, list[Named]] = defaultdict(list)
        for name, thing in self._exact.items():
            self._loose[_loosen(name)].append(thing)

    def find(self, cell: str) -> Named | None:
        """Return what the cell names, or None if no name fits or several do."""
        if cell in self._exact:
            return self._exact[cell]
        alike = self._loose.get(_loosen(cell), [])
        return alike[0] if len(alike) == 1 else None

    def spell(self, cell: str) -> str:
        """Spell a name as the hospital does. One that it lacks stays as it is written."""
        found = self.find(cell)
        return found.name if found else cell


class HospitalNames:
    """The names of a hospital's doctors, boxes and specialties."""

    def __init__(self, hospital: Hospital) -> None:
        self.doctors = Names(hospital.doctors)
        self.boxes = Names(hospital.boxes)
        self.specialties = Names(hospital.specialties)


def _loosen(name: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return re.sub(r"^0+(?=[0-9]+$)", "", text)
