"""The mapping under `tables` in params.yaml: rewrites a grid so that `layouts` can read it.

Rows keep their numbers and columns their headings, so that messages point into the user's file.
`guessing` and `contents` propose a mapping, and `cures` shows one in an error.
"""

from minga.ingest.mapping import contents, guessing
from minga.ingest.mapping.applying import Mapped, apply_mapping
from minga.ingest.mapping.cures import with_columns_to_map, with_hours_to_give
from minga.ingest.mapping.dated_names import undated
from minga.ingest.mapping.marked import lost_letters, marked_parts
from minga.ingest.mapping.patterns import first_match
from minga.ingest.mapping.sheet import Sheet, SheetColumn
