"""From cells to rows: finds each table and its headings, whatever the sheet's layout."""

from minga.ingest.layouts.folder import find_tables
from minga.ingest.layouts.ignored import advise_ignoring, with_new_columns_ignored
from minga.ingest.layouts.text_table import TextTable

__all__ = ["TextTable", "advise_ignoring", "find_tables", "with_new_columns_ignored"]
