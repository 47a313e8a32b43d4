"""The pipeline as DVC sees it: dvc.yaml, what is stale, and what has run.

DVC itself is imported only once a repository is opened, since that takes a second.
"""

from minga.tasks.dvc.baseline import baseline_set_to
from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.dvc.params_file import require_quoted_dates
from minga.tasks.dvc.pipeline import Pipeline, is_current, open_pipeline
from minga.tasks.dvc.repo import open_repo

__all__ = [
    "Pipeline",
    "baseline_set_to",
    "is_current",
    "open_pipeline",
    "open_repo",
    "require_quoted_dates",
    "update_dvc_file",
]
