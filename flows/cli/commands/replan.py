"""`minga replan [--from NAME | --from-plan [DIR] | --from-tables | --fresh]`"""

from pathlib import Path
from typing import Any

from minga.flows.cli.commands import plan
from minga.flows.cli.inputs import reporting_all_faults
from minga.flows.language import say
from minga.flows.messages import print_warning_count
from minga.tasks.baselines import StartingPoint
from minga.tasks.workspace import locked
from minga.translation import message


def run(folder: Path, **flags: Any) -> None:
    """Repair a plan for today's inputs, and print who must be told what."""
    if flags["fresh"]:  # A blank building leaves nothing to repair.
        plan.run(folder, **flags)
        return
    with locked(folder), plan.early_server(folder) as server, reporting_all_faults(folder):
        choice = plan.choose(folder, flags, "repair")
        assert choice.baseline
        ran = plan.run_flow(folder, "replan", choice, flags, server)
        if choice.is_done:
            show_nothing_to_do(folder, choice)
            return
        if not ran:
            name = choice.baseline.name
            say(message("Nothing to do: the repair of {name} is up to date.", name=name))
        plan.show_plan(folder)
        plan.show_changes(folder)


def show_nothing_to_do(folder: Path, choice: StartingPoint) -> None:
    """Say that the plan which people settled on is the current one already."""
    assert choice.settled
    say(
        message(
            "Nothing to do: {name} is the current {plan}, and is up to date.",
            name=choice.settled.baseline.name,
            plan=message("plan, which is PARTIAL") if choice.settled.partial else "plan",
        )
    )
    print_warning_count(folder)
