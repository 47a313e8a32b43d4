"""The pipeline as DVC sees it: dvc.yaml, what is stale, and what has run.

DVC itself is imported only once a repository is opened, since that takes a second.
"""

from minga.tasks.dvc.baseline import baseline_set_to, known_tags, note_known_tags, present_tags
from minga.tasks.dvc.dvc_file import update_dvc_file
from minga.tasks.dvc.inputs_file import (
    create_inputs_file,
    recorded_folders,
    require_tables,
    track_inputs,
)
from minga.tasks.dvc.internals import (
    Objects,
    Repository,
    decode_listing,
    encode_listing,
    has_hash,
    hash_of,
    open_repo,
)
from minga.tasks.dvc.pipeline import Pipeline, is_current, kept_up_to_date, open_pipeline
