"""From rows to a hospital: parses, validates and joins the tables."""

from minga.ingest.tables.schemas import COLUMNS

__all__ = ["COLUMNS"]
