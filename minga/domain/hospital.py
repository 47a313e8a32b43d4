"""A validated hospital: plain data, sorted by name, with no trace of the files it came from."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

from pydantic import Field

from minga.domain.interruptions import Interruptions
from minga.domain.recurrence import EVERY_WEEK, Recurrence
from minga.domain.week import Week

Role = Literal["physician", "resident", "non_medical"]
RelationKind = Literal["together", "apart", "affine", "prefers"]
StoredRecurrence = Annotated[Recurrence, Field(exclude_if=lambda given: given == EVERY_WEEK)]
"""A recurrence that stored files leave out where it is `EVERY_WEEK`."""


@dataclass(frozen=True)
class Workday:
    """A doctor's available blocks on one weekday, in order, and the dates on which they recur."""

    day: int
    blocks: tuple[int, ...]
    no_procedures: tuple[int, ...] = ()
    """Those of the blocks that must be consultations."""
    recurrence: StoredRecurrence = EVERY_WEEK

    def shifted(self, step: int) -> "Workday":
        """Return the same day, moved later by `step` blocks, or earlier if `step` is negative."""
        blocks, closed = (tuple(b + step for b in s) for s in (self.blocks, self.no_procedures))
        return replace(self, blocks=blocks, no_procedures=closed)

    def without(self, gone: Collection[int]) -> "Workday":
        """Return the same day with these blocks taken out."""
        blocks, closed = (
            tuple(b for b in some if b not in gone) for some in (self.blocks, self.no_procedures)
        )
        return replace(self, blocks=blocks, no_procedures=closed)


@dataclass(frozen=True)
class Doctor:
    """Someone who consults in a box: their specialty, their hours and their weekly procedures."""

    name: str
    specialty: str
    workdays: tuple[Workday, ...]
    """By day and recurrence. Two that meet on a date have no block in common."""
    role: Role = "physician"
    contract_hours: float | None = None
    procedure_blocks: int = 0
    affinity: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    """The features that the doctor's box must have, besides those that the specialty needs."""
    fixed_hours: Annotated[bool, Field(exclude_if=lambda fixed: not fixed)] = False
    """Whether `minga capacity` must leave the doctor's hours as they are."""


@dataclass(frozen=True)
class Box:
    """A consulting room: where it is, and who may own and use it."""

    name: str
    corridor: str
    floor: str = ""
    """Boxes with no floor count as being on one floor."""
    equipped_for: tuple[str, ...] = ()
    only_for: tuple[str, ...] = ()
    owners: tuple[str, ...] = ()
    """Owners fixed by the user, the first owner first."""
    max_owners: int = 1
    features: tuple[str, ...] = ()

    @property
    def fixed_owners(self) -> tuple[str, ...]:
        """The owners that the box has in every plan, the first owner first."""
        return tuple(dict.fromkeys(self.owners + self.equipped_for))

    @property
    def vacancies(self) -> int:
        """How many owners the box can take besides its first and its fixed ones."""
        return max(self.max_owners - max(len(self.fixed_owners), 1), 0)


@dataclass(frozen=True)
class Specialty:
    """A group of doctors that owns boxes, with its limits on how many and its own rules."""

    name: str
    min_boxes: int = 1
    max_boxes: int | None = None
    needs_equipment: bool = False
    exclusive: bool = False
    stays_in_corridor: bool = False
    weight: float = 1.0
    needs: tuple[str, ...] = ()
    """The features that its doctors' boxes must have."""


@dataclass(frozen=True)
class Relation:
    """A tie between two specialties, such as `together` or `apart`.

    Only `prefers` has a direction. The other kinds hold their two names in sorted order.
    """

    kind: RelationKind
    first: str
    second: str


@dataclass(frozen=True)
class Pin:
    """A doctor's fixed box on one day: whenever they consult on that day, it is in this box."""

    doctor: str
    box: str
    day: int


@dataclass(frozen=True)
class Hospital:
    """Everything that is planned for: the doctors, boxes, specialties, their ties and the week."""

    doctors: tuple[Doctor, ...]
    boxes: tuple[Box, ...]
    specialties: tuple[Specialty, ...]
    relations: tuple[Relation, ...] = ()
    pins: tuple[Pin, ...] = ()
    week: Week = Week()  # noqa: RUF009 (Week is frozen)
    year: Annotated[int | None, Field(exclude_if=lambda year: year is None)] = None
    """The year that dated rows fall in. A hospital with none has no year: see `in_year`."""
    interruptions: Annotated[Interruptions, Field(exclude=True)] = field(
        default=Interruptions(), compare=False, repr=False
    )
    """Its absences and closures, for the diary alone. They are not compared or stored."""

    @property
    def is_dated(self) -> bool:
        """Whether some row does not occur in every week of the year."""
        return any(row.recurrence != EVERY_WEEK for d in self.doctors for row in d.workdays)

    def in_year(self, year: int) -> "Hospital":
        """Return the hospital with this year if it has dated rows, and else with none."""
        needed = year if self.is_dated else None
        return self if needed == self.year else replace(self, year=needed)

    @property
    def has_vacancies(self) -> bool:
        """Whether the planner may give some box a further owner."""
        return any(box.vacancies for box in self.boxes)
