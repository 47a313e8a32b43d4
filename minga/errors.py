"""The errors that Minga reports to its users, each with its exit status."""

from collections.abc import Iterable
from dataclasses import dataclass

from minga.translation import Described, join, message, plural


@dataclass(frozen=True)
class Problem(Described):
    """An error or a warning about an input: where it is, and what to do."""

    file: str
    message: str
    rows: tuple[int, ...] = ()
    """Row numbers as a spreadsheet shows them."""
    column: str | None = None
    value: str | None = None

    def as_message(self) -> str:
        """Say where the problem is, and then what it is."""
        place = [self.file]
        if self.rows:
            rows = join(", ", self.rows)
            place.append(plural(len(self.rows), "row {rows}", "rows {rows}", rows=rows))
        if self.column is not None:
            place.append(message("column {column}", column=self.column))
        if self.value is not None:
            place.append(message("value {value!r}", value=self.value))
        return join(", ", place) + ": " + self.message


class MingaError(Described, Exception):
    """An error whose text is written for users."""

    exit_status = 1

    def as_message(self) -> str:
        """Return the text that the error was raised with."""
        return join("", self.args) if len(self.args) == 1 else Exception.__str__(self)


class UsageError(MingaError):
    """A command or a setting asks for something that cannot be done."""

    exit_status = 2


class InputError(UsageError):
    """The tables or the parameters are wrong. `problems` lists every fault found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def as_message(self) -> str:
        """List the problems, one on each line."""
        return join("\n", self.problems)


class NoPlanError(MingaError):
    """No plan can be given. `proven` tells "none exists" from "none was found"."""

    exit_status = 3

    def __init__(
        self,
        facts: Iterable[str],
        proven: bool,
        remedies: tuple[str, ...] | None = None,
        stopped_early: bool = False,
    ) -> None:
        self.facts = tuple(facts)
        self.proven = proven
        self.remedies = remedies
        """Changes that each give a plan, confirmed by solving. None where none were sought."""
        self.stopped_early = stopped_early
        """Whether `solver.time_limit` ended the search for a plan, or for its remedies."""
        super().__init__(self.facts, proven, remedies, stopped_early)

    def as_message(self) -> str:
        """Give the verdict, the facts and the remedies."""
        if self.proven:
            verdict = message("No plan exists. These facts cannot all hold:")
        elif self.stopped_early and not self.facts:
            verdict = message("No plan was found in time, though one may exist.")
        else:
            verdict = message(
                "No plan was found with this effort, though one may exist. It failed here:"
            )
        lines = [verdict, *("  " + fact for fact in self.facts)]
        if self.remedies:
            lines.append(message("Each of these gives a plan, which was confirmed by solving:"))
            lines += ("  - " + remedy for remedy in self.remedies)
        elif self.remedies is not None:
            lines.append(message("No small change that was tried gave a plan."))
        if self.remedies is not None:
            if not self.proven:
                lines.append(message("A higher solver.effort may find one."))
            lines.append(
                message("Where only seats are short, `agenda.partial: true` gives a partial plan.")
            )
        if self.stopped_early:
            lines.append(message("solver.time_limit ended the search. Raise it to search further."))
        return join("\n", lines)


class NoRepairError(NoPlanError):
    """An earlier plan's pre-assignment cannot serve today's hospital. A full plan still may."""

    def as_message(self) -> str:
        """Give the verdict and the facts, and offer a full plan."""
        verdict = (
            message("The old pre-assignment cannot work with today's inputs.")
            if self.proven
            else message("No agenda was found for the old pre-assignment, though one may exist.")
        )
        offer = message("Run `minga plan` for a full plan, which may give boxes other owners.")
        return join("\n", (verdict, *("  " + fact for fact in self.facts), offer))


class TooManyMovesError(NoPlanError):
    """Plans exist, but none was found that changes as few boxes as `moves.most_boxes` allows."""

    def as_message(self) -> str:
        """Say what the limit is, and to what it must be raised."""
        verdict = message("No plan was found within moves.most_boxes.")
        return join("\n", (verdict, *("  " + fact for fact in self.facts), *(self.remedies or ())))


class ClosureError(NoPlanError):
    """The standing plan holds, but on some dates a closure leaves a doctor with no box."""

    def as_message(self) -> str:
        """Give the verdict, the first dates, and what can be done."""
        verdict = (
            message("A closure leaves a doctor with no box, whoever else moves. The first dates:")
            if self.proven
            else message("No box was found for a doctor whose own is closed. The first dates:")
        )
        advice = message(
            "Change the closure, or add the doctor to absences on those dates. "
            "`agenda.partial: true` gives a partial plan, in which they have no box then."
        )
        return join("\n", (verdict, *("  " + fact for fact in self.facts), advice))


class VerificationError(MingaError):
    """A plan failed its check."""

    exit_status = 4
