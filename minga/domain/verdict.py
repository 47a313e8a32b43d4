"""What the verifier found."""

from dataclasses import dataclass
from typing import Literal, get_args

from minga.errors import VerificationError

Rule = Literal[
    "one_owner",
    "quota",
    "equipment",
    "only_for",
    "together",
    "apart",
    "availability",
    "procedures",
    "one_doctor",
    "setup",
    "one_box_a_day",
    "exclusive",
    "stays_in_corridor",
    "pin",
]
RULES: tuple[Rule, ...] = get_args(Rule)


@dataclass(frozen=True)
class Violation:
    rule: Rule
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


@dataclass(frozen=True)
class Value:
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


@dataclass(frozen=True)
class Verdict:
    violations: tuple[Violation, ...]
    """In the order of RULES. A valid plan has none."""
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
            lines = (f"  {violation}" for violation in self.violations)
            raise VerificationError("\n".join(("The plan failed its check.", *lines)))
