"""`minga replan [--from NAME]`"""

import csv
from pathlib import Path

from minga.files import unguard
from minga.flows.commands.plan import ready_for, show_plan
from minga.flows.inputs import every_fault_told
from minga.flows.messages import remind_of_warnings
from minga.tasks import paths
from minga.tasks.baseline import baseline_set_to
from minga.tasks.pipeline import is_current
from minga.tasks.published import load_published
from minga.tasks.workspace import locked

_MOST_SHOWN = 10


def run(folder: Path, name: str | None) -> None:
    with locked(folder), every_fault_told(folder):
        published = load_published(folder, name)
        name = published.baseline.name
        if published.still_stands(folder):
            plan = "plan, which is PARTIAL" if published.partial else "plan"
            print(f"Nothing to do: {name} is the current {plan}, and is up to date.")
            remind_of_warnings(folder)
            return
        with baseline_set_to(folder, published.baseline):
            if is_current(folder):
                print(f"Nothing to do: the repair of {name} is up to date.")
            else:
                with ready_for(folder, "minga.flows.replan"):
                    from minga.flows.replan import replan

                    replan(folder, name)
        show_plan(folder)
        _show_changes(folder)


def _show_changes(folder: Path) -> None:
    with (folder / paths.CHANGES).open(encoding="utf-8-sig", newline="") as file:
        messages = [unguard(row["message"]) for row in csv.DictReader(file)]
    if messages:
        print(f"Who must be told what, from {paths.CHANGES}:")
    for message in messages[:_MOST_SHOWN]:
        print(f"  {message}")
    if rest := messages[_MOST_SHOWN:]:
        print(f"  And {len(rest)} more.")
    print("To adopt this draft, run `minga publish NAME`.")
