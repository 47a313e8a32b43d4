"""Brings a workspace's DVC and git files up to this version of Minga, whichever one made them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.dvc.inputs_file import create_inputs_file, require_tables
from minga.tasks.git import add_new_files, find_git, set_up_clone


@contextmanager
def kept_up_to_date(root: Path) -> Iterator[None]:
    """Update the workspace's files for a run, and afterwards tell git of those that are new.

    The workspace must be locked.
    """
    require_tables(root)
    update_dvc_file(root)
    create_inputs_file(root)
    git = find_git(root)
    if git:
        set_up_clone(git)
    try:
        yield
    finally:
        if git:
            add_new_files(git)
