"""`minga publish NAME [--force]`"""

from pathlib import Path

from minga.flows.language import say
from minga.plan_io.rows import UNSEATED
from minga.tasks.archive import git_tag, publish
from minga.tasks.git import open_git
from minga.tasks.workspace import paths
from minga.translation import message


def run(folder: Path, name: str, force: bool = False) -> None:
    """Publish the current plan under a name."""
    publication = publish(folder, name, force)
    say(
        message(
            "Published {publication} in {folder}, with the tag {tag}.",
            publication=publication.name,
            folder=publication.folder,
            tag=git_tag(open_git(folder), publication.tag),
        )
    )
    if publication.partial:
        say(
            message(
                "It is a PARTIAL plan: the shifts in {plan} have no box.",
                plan=paths.PLAN / UNSEATED,
            )
        )
    say(message("To share it, run `git push --follow-tags`."))
