"""Brings a user's files into a workspace: proposes their mapping, and asks about the rest.

Nothing here writes a file. `plan_import` says what to copy and what to set, and `edit_params`
gives the new text of params.yaml.
"""

from minga.ingest.importing.params_text import changed_lines, edit_params
from minga.ingest.importing.planning import ImportPlan, plan_import
from minga.ingest.importing.questions import Questions
