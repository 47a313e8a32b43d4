"""Where a user asks a run to start."""

import shlex
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from minga.errors import UsageError
from minga.translation import message


@dataclass(frozen=True)
class Start:
    """At most one of the sources of a baseline. It is false if it names none."""

    name: str | None = None
    """A published plan's."""
    from_plan: str | Path | None = None
    """A plan's folder or workbook, from the workspace."""
    from_tables: bool = False
    fresh: bool = False
    effective: date | None = None
    """When the plan takes over. It names no source."""

    def __post_init__(self) -> None:
        if len(self._flags()) > 1:
            raise UsageError(
                message(
                    "A run starts from one baseline. Choose one of these: {flags}.",
                    flags=", ".join(self._flags()),
                )
            )

    def __bool__(self) -> bool:
        return bool(self._flags())

    def command(self, verb: str) -> str:
        """Write the command that starts here, such as `minga plan --from-tables`."""
        dated = [f"--effective {self.effective}"] if self.effective else []
        return " ".join(("minga", verb, *self._flags(), *dated))

    def _flags(self) -> list[str]:
        flags = {
            f"--from {shlex.quote(self.name or '')}": self.name is not None,
            f"--from-plan {shlex.quote(str(self.from_plan))}": self.from_plan is not None,
            "--from-tables": self.from_tables,
            "--fresh": self.fresh,
        }
        return [flag for flag, given in flags.items() if given]
