"""`minga publish NAME`"""

from pathlib import Path

from minga.tasks.archive import publish
from minga.tasks.workspace import paths


def run(folder: Path, name: str) -> None:
    """Publish the current plan under a name."""
    publication = publish(folder, name)
    print(f"Published {publication.name} in {publication.folder}, with the tag {publication.tag}.")
    if publication.partial:
        print(f"It is a PARTIAL plan: the shifts in {paths.PLAN / 'unseated.csv'} have no box.")
    print("To share it, run `git push --follow-tags`.")
