"""Published plans: a manifest under a git tag, and files in DVC. See docs/publishing.md."""

from minga.tasks.archive.catalogue import list_published
from minga.tasks.archive.manifest import Publication
from minga.tasks.archive.restoring import restore

__all__ = ["Publication", "list_published", "restore"]
