"""What differs between two plans, in the hospital's terms."""

from minga.analysis.changes.arrangement import Arrangement, Shift, by_day
from minga.analysis.changes.closures import closure_notices
from minga.analysis.changes.comparison import Changes, changes_from_baseline, compare
from minga.analysis.changes.inputs import compare_params
from minga.analysis.changes.listing import as_data, as_text
from minga.analysis.changes.notices import Notice, list_notices
from minga.analysis.changes.settings import flatten_settings
from minga.analysis.changes.written import read_arrangement

__all__ = [
    "Arrangement",
    "Changes",
    "Notice",
    "Shift",
    "as_data",
    "as_text",
    "by_day",
    "changes_from_baseline",
    "closure_notices",
    "compare",
    "compare_params",
    "flatten_settings",
    "list_notices",
    "read_arrangement",
]
