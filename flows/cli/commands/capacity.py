"""`minga capacity [--json] [--scheduler ADDRESS] [--out DIR]`"""

from pathlib import Path

from minga.errors import MingaError, NoPlanError
from minga.flows.cli.inputs import read_inputs
from minga.flows.cli.running import run_on_server
from minga.flows.language import say, terminal_translator
from minga.flows.messages import print_warnings
from minga.report.capacity import (
    describe_capacity,
    describe_next_steps,
    headline,
    require_room,
    summary_text,
)
from minga.tasks.capacity import DEFAULT_OUT
from minga.translation import join


def run(folder: Path, as_json: bool, scheduler: str | None, out: Path | None) -> None:
    """Print how many boxes the hospital needs. Raises if today's hours have no plan."""
    place = out or Path(DEFAULT_OUT)
    print_warnings(folder, read_inputs(folder)[0].warnings)  # Faults come before Prefect starts.
    require_room(folder / place)
    found = run_on_server("capacity", folder, scheduler, out)
    if as_json:
        say(summary_text(found), flush=True)
    else:
        say(describe_capacity(found, terminal_translator()))
        say(join("\n", describe_next_steps(found, place.as_posix())), flush=True)
    if found.fewest is None:
        error = MingaError(headline(found))
        error.exit_status = NoPlanError.exit_status
        raise error
