"""What differs between two plans, in the hospital's terms."""

from minga.replanning.changes.arrangement import Arrangement, Shift, read_arrangement, shifts_of
from minga.replanning.changes.comparison import Changes, changes_from_baseline, compare
from minga.replanning.changes.inputs import compare_params, flatten_settings
from minga.replanning.changes.listing import as_data, as_text
from minga.replanning.changes.notices import Notice, closure_notices, list_notices
