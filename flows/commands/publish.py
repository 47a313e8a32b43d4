"""`minga publish NAME`"""

from pathlib import Path

from tasks.archive.publishing import publish


def run(folder: Path, name: str) -> None:
    publication = publish(folder, name)
    print(f"Published {publication.name} in {publication.folder}, with the tag {publication.tag}.")
    print("To share it, run `git push --follow-tags`.")
