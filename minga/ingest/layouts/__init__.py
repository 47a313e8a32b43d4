"""From cells to rows: finds each table and its headings, whatever the sheet's layout."""

from minga.ingest.layouts.folder import find_tables
from minga.ingest.layouts.ignored import advise_settings, with_new_columns_ignored
from minga.ingest.layouts.text_table import TextTable, join_tables

__all__ = ["TextTable", "advise_settings", "find_tables", "join_tables", "with_new_columns_ignored"]
