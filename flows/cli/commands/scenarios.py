"""`minga scenarios FILE [--scheduler ADDRESS] [--out DIR]`"""

import logging
from pathlib import Path
from textwrap import indent

from minga.errors import MingaError
from minga.flows.server import PrefectServer
from minga.tasks.scenarios import STATUSES, ComparisonRow, as_text, has_plan, output, read_scenarios

log = logging.getLogger(__name__)


def run(folder: Path, file: Path, scheduler: str | None, out: Path | None) -> None:
    """Plan a file's scenarios, and print their comparison. Raises if any has no plan."""
    read_scenarios(folder / file)  # Tell of its faults before Prefect starts.
    with PrefectServer() as server:
        log.info("Starting Prefect")
        from minga.flows.scenarios import scenarios

        with server.connected():
            rows = scenarios(folder, file, scheduler, out)
    print(as_text(rows))
    print(f"The plans and {output.COMPARISON} are in {out or output.DEFAULT}.", flush=True)
    if failed := [row for row in rows if not has_plan(row)]:
        raise _failure(failed)


def _failure(rows: list[ComparisonRow]) -> MingaError:
    causes = (f"{row['scenario']}:\n{indent(row['cause'], '  ')}" for row in rows)
    error = MingaError("\n".join(causes))
    error.exit_status = STATUSES.index(rows[0]["status"])
    return error
