"""The errors that Minga reports to its users, each with its exit status."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """An error or a warning about an input: where it is, and what to do."""

    file: str
    message: str
    rows: tuple[int, ...] = ()
    """Row numbers as a spreadsheet shows them."""
    column: str | None = None
    value: str | None = None

    def __str__(self) -> str:
        place = [self.file]
        if self.rows:
            place.append(f"row{'s' * (len(self.rows) > 1)} {', '.join(map(str, self.rows))}")
        if self.column is not None:
            place.append(f"column {self.column}")
        if self.value is not None:
            place.append(f"value {self.value!r}")
        return f"{', '.join(place)}: {self.message}"


class MingaError(Exception):
    """An error whose text is written for users."""

    exit_status = 1


class UsageError(MingaError):
    """A command or a setting asks for something that cannot be done."""

    exit_status = 2


class InputError(UsageError):
    """The tables or the parameters are wrong. `problems` lists every fault found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class NoPlanError(MingaError):
    """No plan can be given. `proven` tells "none exists" from "none was found"."""

    exit_status = 3

    def __init__(
        self, facts: Iterable[str], proven: bool, remedies: tuple[str, ...] | None = None
    ) -> None:
        self.facts = tuple(facts)
        self.proven = proven
        self.remedies = remedies
        """Changes that each give a plan, confirmed by solving. None where none were sought."""
        super().__init__(self.facts, proven, remedies)

    def __str__(self) -> str:
        lines = [
            "No plan exists. These facts cannot all hold:"
            if self.proven
            else "No plan was found with this effort, though one may exist. It failed here:",
            *(f"  {fact}" for fact in self.facts),
        ]
        if self.remedies:
            lines.append("Each of these gives a plan, which was confirmed by solving:")
            lines += (f"  - {remedy}" for remedy in self.remedies)
        elif self.remedies is not None:
            lines.append("No small change that was tried gave a plan.")
        if self.remedies is not None:
            lines += ["A higher solver.effort may find one."] * (not self.proven)
            lines.append("Where only seats are short, `agenda.partial: true` gives a partial plan.")
        return "\n".join(lines)


class NoRepairError(NoPlanError):
    """An earlier plan's pre-assignment cannot serve today's hospital. A full plan still may."""

    def __str__(self) -> str:
        verdict = (
            "The old pre-assignment cannot work with today's inputs."
            if self.proven
            else "No agenda was found for the old pre-assignment, though one may exist."
        )
        offer = "Run `minga plan` for a full plan, which may give boxes other owners."
        return "\n".join((verdict, *(f"  {fact}" for fact in self.facts), offer))


class VerificationError(MingaError):
    """A plan failed its check."""

    exit_status = 4
