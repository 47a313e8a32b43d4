"""`minga replan [--from NAME]`"""

import csv
from pathlib import Path

from minga.files import unguard
from minga.flows.cli.commands.plan import connected_for, show_plan
from minga.flows.cli.inputs import reporting_all_faults
from minga.flows.language import say
from minga.flows.messages import print_warning_count
from minga.tasks.archive import load_published
from minga.tasks.dvc import baseline_set_to, is_current
from minga.tasks.workspace import locked, paths
from minga.translation import message

_MOST_SHOWN = 10


def run(folder: Path, name: str | None) -> None:
    """Repair a published plan for today's inputs, and print who must be told what."""
    with locked(folder), reporting_all_faults(folder):
        published = load_published(folder, name)
        name = published.baseline.name
        if published.is_current_plan(folder):
            plan = message("plan, which is PARTIAL") if published.partial else "plan"
            say(
                message(
                    "Nothing to do: {name} is the current {plan}, and is up to date.",
                    name=name,
                    plan=plan,
                )
            )
            print_warning_count(folder)
            return
        with baseline_set_to(folder, published.baseline):
            if is_current(folder):
                say(message("Nothing to do: the repair of {name} is up to date.", name=name))
            else:
                with connected_for(folder, "minga.flows.replan"):
                    from minga.flows.replan import replan

                    replan(folder, name)
        show_plan(folder)
        _show_changes(folder)


def _show_changes(folder: Path) -> None:
    with (folder / paths.CHANGES).open(encoding="utf-8-sig", newline="") as file:
        messages = [unguard(row["message"]) for row in csv.DictReader(file)]
    if messages:
        say(message("Who must be told what, from {changes}:", changes=paths.CHANGES))
    for notice in messages[:_MOST_SHOWN]:
        say("  " + notice)
    if rest := messages[_MOST_SHOWN:]:
        say("  " + message("And {n} more.", n=len(rest)))
    say(message("To adopt this draft, run `minga publish NAME`."))
