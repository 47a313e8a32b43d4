"""From cells to rows: finds the headings, whatever the sheet's layout."""

from minga.ingest.layouts.folder import find_grids
from minga.ingest.layouts.headings import RANGE, find_table
from minga.ingest.layouts.text_table import TextTable

__all__ = ["RANGE", "TextTable", "find_grids", "find_table"]
