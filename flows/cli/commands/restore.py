"""`minga restore NAME`"""

import shlex
from pathlib import Path

from minga.flows.language import say
from minga.tasks.archive import reopen
from minga.translation import message


def run(folder: Path, name: str) -> None:
    """Bring back a published plan's tables, settings and plan, after saving unpublished work."""
    done = reopen(folder, name)
    name = done.publication.name
    if done.saved:
        say(message("Your unpublished work is saved in {folder}.", folder=done.saved))
    say(message("Restored the tables, the settings and the plan of {name}.", name=name))
    if not done.up_to_date:
        say(
            message(
                "Another version of Minga made it, so it must be planned again to be published."
            )
        )
    say(
        message(
            "To build on it, edit the tables and run `minga replan --from {name}`.",
            name=shlex.quote(name),
        )
    )
