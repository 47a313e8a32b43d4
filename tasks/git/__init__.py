"""The git repository that a workspace is, or is a folder of."""

from minga.tasks.git.local_settings import add_new_files, set_up_clone
from minga.tasks.git.repository import Git, GitError, find_git, open_git
