"""`minga scenarios FILE [--scheduler ADDRESS] [--out DIR]`"""

from pathlib import Path
from typing import Any

from minga.errors import MingaError
from minga.flows.cli.running import run_on_server
from minga.flows.language import say, terminal_translator
from minga.tasks.scenarios import STATUSES, ComparisonRow, as_text, has_plan, output, read_scenarios
from minga.translation import join, message, split_lines


def run(folder: Path, file: Path, scheduler: str | None, out: Path | None, **flags: Any) -> None:
    """Plan a file's scenarios, and print their comparison. Raises if any has no plan."""
    read_scenarios(folder / file)  # Tell of its faults before Prefect starts.
    rows = run_on_server("scenarios", folder, file, scheduler, out, **flags)
    say(as_text(rows, terminal_translator()))
    say(
        message(
            "The plans and {comparison} are in {out}.",
            comparison=output.COMPARISON,
            out=out or output.DEFAULT,
        ),
        flush=True,
    )
    if failed := [row for row in rows if not has_plan(row)]:
        raise _failure(failed)


def _failure(rows: list[ComparisonRow]) -> MingaError:
    causes = (join("\n  ", (f"{row['scenario']}:", *split_lines(row["cause"]))) for row in rows)
    error = MingaError(join("\n", causes))
    error.exit_status = STATUSES.index(rows[0]["status"])
    return error
