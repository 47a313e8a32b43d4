"""What the verifier found."""

from dataclasses import dataclass

from minga.domain.hospital import StoredRecurrence
from minga.domain.recurrence import EVERY_WEEK
from minga.errors import VerificationError
from minga.translation import Described, join, message


@dataclass(frozen=True)
class Violation(Described):
    """One breach of a rule: the rule's name, and a sentence that says who, where and when."""

    rule: str
    message: str

    def as_message(self) -> str:
        """Name the rule, and say how it is broken."""
        return join(": ", (self.rule, self.message))


@dataclass(frozen=True)
class Value:
    """A plan's value [4.23]: that of its layout, that of its agenda, and their sum."""

    preassignment: float
    agenda: float
    total: float


@dataclass(frozen=True)
class Unseated:
    """A doctor's consultations on one day that have no box."""

    doctor: str
    day: int
    blocks: tuple[int, ...]
    hours: float
    """In the mean week: dated blocks count by their share of the weekday's dates."""
    recurrence: StoredRecurrence = EVERY_WEEK


@dataclass(frozen=True)
class Verdict:
    """The result of verifying a plan: its violations, its value and its main figures."""

    violations: tuple[Violation, ...]
    """In the order of the verifier's checks. A valid plan has none."""
    value: Value
    match_hours: dict[str, float]
    """Consultation hours by match: specialty, corridor, floor and outlier."""
    one_box_all_week: int
    """How many of the consulting doctors use a single box."""
    consulting_doctors: int
    unseated: tuple[Unseated, ...] = ()
    """A plan that has any is partial."""

    def require_valid(self) -> None:
        """Raise VerificationError, with every violation, unless the plan keeps all the rules."""
        if self.violations:
            lines = ("  " + violation.as_message() for violation in self.violations)
            raise VerificationError(join("\n", (message("The plan failed its check."), *lines)))
