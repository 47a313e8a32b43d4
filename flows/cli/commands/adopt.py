"""`minga adopt [DIR | --from NAME | --from-tables]`"""

from contextlib import suppress
from pathlib import Path
from typing import Any

from minga.errors import MingaError
from minga.flows.cli.commands.plan import choose, early_server, run_flow, show_plan
from minga.flows.cli.commands.replan import show_nothing_to_do
from minga.flows.cli.inputs import reporting_all_faults
from minga.flows.language import say, terminal_translator
from minga.flows.messages import print_first
from minga.replanning.changes import Arrangement, compare, read_arrangement
from minga.tasks.workspace import WorkspaceContext, locked, paths
from minga.translation import message


def run(folder: Path, directory: Path | None, **flags: Any) -> None:
    """Make a plan the current one as it is. Raises VerificationError if it breaks a rule."""
    flags["from_plan"] = directory or flags["from_plan"]
    with locked(folder), early_server(folder) as server, reporting_all_faults(folder):
        choice = choose(folder, flags, "keep")
        before = _last_made(folder)
        if not run_flow(folder, "adopt", choice, flags, server):
            show_nothing_to_do(folder, choice)
            return
        show_plan(folder)
        if before and (after := _last_made(folder)):
            _show_differences(before, after)
        say(
            message(
                "Adopted: `minga replan` now starts from this plan. To record it, run "
                "`minga publish NAME`."
            )
        )


def _last_made(root: Path) -> Arrangement | None:
    """Return the plan that the stages last verified, in clock times."""
    with suppress(OSError, MingaError):
        return read_arrangement(root / paths.VERIFIED_PLAN, WorkspaceContext(root).hospital)
    return None


def _show_differences(before: Arrangement, after: Arrangement) -> None:
    changes = compare(before, after)
    lines = [terminal_translator().render(change) for change in (*changes.owners, *changes.days)]
    if not lines:
        say(
            message(
                "It has the owners and the shifts of the plan before it. Only doctors, days, "
                "times, activities, boxes and owners are read from a plan's files."
            )
        )
        return
    say(message("How it differs from the plan before it:"))
    print_first(lines)
