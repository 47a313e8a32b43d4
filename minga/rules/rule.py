"""What a rule is. docs/architecture.md shows how to add one."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from operator import methodcaller
from typing import Any, ClassVar, NoReturn, TypeVar, cast

from minga.domain import Box, Doctor, Hospital, Specialty
from minga.params import Params
from minga.rules.case import Case, DayKey
from minga.rules.ownership import Ownership
from minga.rules.relations import Pair, Relations
from minga.translation import listing, message

Row = TypeVar("Row", Box, Doctor)


@dataclass(frozen=True)
class Restriction:
    """One thing that a hospital chose under a rule, such as one pin, and how to lift it."""

    fact: str
    """What it demands, in words for users."""
    remedy: str
    """How a user lifts it. Empty where that is no change to suggest."""
    lift: Callable[[Case], Case]
    """Lifts it. That must never forbid a plan that was allowed."""
    binds_everyone: bool = False
    """Whether it is worth lifting even where no proof points to it."""


class Rule:
    """A rule, applied to one hospital. It overrides only the questions that it has an answer to.

    The planner knows these questions, and not which rule answers them. Doctors who agree in every
    rule's `doctor_fields` are interchangeable, and so are boxes that agree in `box_fields`. So
    `suits`, `admits` and `may_own` are shown those fields alone, and fail if they read another.
    """

    name: ClassVar[str]
    """As in messages, the docs and the verifier."""
    doctor_fields: ClassVar[tuple[str, ...]] = ()
    box_fields: ClassVar[tuple[str, ...]] = ()
    message: ClassVar[str] = ""
    """For a rule on who may sit where: why a doctor is not in these `{boxes}`."""
    box_adjective: ClassVar[str] = ""
    """What the boxes that it allows are called, as in "the one equipped box"."""

    def __init__(self, hospital: Hospital, params: Params, relations: Relations) -> None:
        self.hospital, self.params, self.relations = hospital, params, relations
        self.specialties = {specialty.name: specialty for specialty in hospital.specialties}

    # Who may sit where.

    def suits(self, doctor: Doctor, box: Box) -> bool:
        """Tell whether a doctor may consult in a box, whoever owns it."""
        return True

    def admits(self, owner: str, doctor: Doctor) -> bool:
        """Tell whether a doctor may consult in the boxes of this owner."""
        return True

    def may_refuse(self, owner: str) -> bool:
        """Tell whether `admits` might say no for this owner. Ruling that out only saves time."""
        return True

    def avoided_by(self, specialty: str) -> Collection[str]:
        """List the specialties in whose corridors this one's doctors may not consult."""
        return ()

    def confines(self, specialty: str) -> bool:
        """Tell whether a specialty's doctors consult only in corridors where it owns a box."""
        return False

    def pinned(self) -> Mapping[DayKey, str]:
        """Give the one box that is open to a doctor on a day, where there is such a box."""
        return {}

    # Who may own what.

    def may_own(self, specialty: str, box: Box) -> bool:
        """Tell whether a specialty may be among a box's owners."""
        return True

    def count_range(self, specialty: str) -> tuple[int, int | None]:
        """Give the fewest and the most boxes of which a specialty may be the first owner."""
        return 0, None

    def must_meet(self) -> list[Pair]:
        """List the pairs of specialties that must own boxes in a common corridor."""
        return []

    def must_not_meet(self) -> list[Pair]:
        """List the pairs of specialties that may own boxes in no common corridor."""
        return []

    def most_usable(self, specialty: str) -> int | None:
        """Give the most boxes of its own that a specialty's doctors could use, if it is limited."""
        return None

    # Why there is no plan, and what would give one.

    def contradictions(self) -> Iterable[str]:
        """Say why no pre-assignment can keep this rule, where counting shows it."""
        return ()

    def broken_by(self, ownership: Ownership) -> Iterable[str]:
        """Say how a pre-assignment breaks this rule. Some of its boxes may have no owner yet."""
        return ()

    def objection(self, box: Box, owners: tuple[str, ...]) -> str:
        """Say why a box cannot keep the owners that it had, to follow "but". Empty if it can."""
        return ""

    def restrictions(self) -> Iterable[Restriction]:
        """List what this hospital chose under the rule, each with how to lift it."""
        return ()

    def fit_out(self, box: Box, doctor: Doctor) -> Box:
        """Give a box that is yet to be opened what this doctor needs of it."""
        return box

    def fittings(self, box: Box) -> str:
        """Say what `fit_out` gave a box, such as "equipped for Urology". Empty if nothing."""
        return ""

    # For writing `restrictions`.

    def specialty_restriction(
        self, specialty: Specialty, column: str, fact: str, lifted: object = False, word: str = "no"
    ) -> Iterator[Restriction]:
        """Yield a specialty's setting in a column, unless it is `lifted`, which users write as
        `word`. `fact` is a `message` that follows the specialty's name."""
        if getattr(specialty, column) != lifted:
            yield Restriction(
                f"{specialty.name} " + fact + f" ({self.name}).",
                message(
                    "Set {column} to {word} for {specialty}.",
                    column=column,
                    word=word,
                    specialty=specialty.name,
                ),
                methodcaller("with_specialty", specialty.name, **{column: lifted}),
            )

    def box_restrictions(self, column: str, fact: str) -> Iterator[tuple[Box, Restriction]]:
        """Yield each list that boxes have in a column, with the first such box.

        `fact` is a `phrase` that follows the boxes' names, and has `{names}` for the list.
        """
        groups: dict[tuple[str, ...], list[Box]] = {}
        for box in self.hospital.boxes:
            if names := getattr(box, column):
                groups.setdefault(names, []).append(box)
        for names, boxes in groups.items():
            where = listing([box.name for box in boxes])
            restriction = Restriction(
                message(
                    "{boxes} {fact} ({rule}).",
                    boxes=where,
                    fact=message(fact, names=listing(names)),
                    rule=self.name,
                ),
                message("Clear {column} for {where}.", column=column, where=where),
                methodcaller("with_boxes", boxes, **{column: ()}),
            )
            yield boxes[0], restriction


def as_declared(rule: Rule, row: Row) -> Row:
    """Return a stand-in for a doctor or a box, which has only the fields that the rule reads."""
    declaration = _declaration(row)
    advice = f"{type(rule).__name__}.{declaration}"
    return cast(Row, _StandIn(row, getattr(rule, declaration), advice))


def distinct_as_declared(rule: Rule, rows: Iterable[Row]) -> list[tuple[Row, list[int]]]:
    """List one stand-in for each set of rows that a rule cannot tell apart, with their places."""
    found: dict[Hashable, tuple[Row, list[int]]] = {}
    for place, row in enumerate(rows):
        key = tuple(getattr(row, field) for field in getattr(rule, _declaration(row)))
        if key not in found:
            found[key] = as_declared(rule, row), []
        found[key][1].append(place)
    return list(found.values())


def _declaration(row: Box | Doctor) -> str:
    return "doctor_fields" if isinstance(row, Doctor) else "box_fields"


class _StandIn:
    def __init__(self, row: Any, fields: Iterable[str], declaration: str) -> None:
        vars(self).update({field: getattr(row, field) for field in fields})
        self._declaration = declaration

    def __getattr__(self, field: str) -> NoReturn:
        raise AttributeError(f"the rule reads {field!r}: add it to {self._declaration}")
