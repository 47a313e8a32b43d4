"""From rows to a hospital: parses, validates and joins the tables. Loads polars and pandera."""

from minga.ingest.tables.allocation import read_allocation
from minga.ingest.tables.hospital import build_hospital

__all__ = ["build_hospital", "read_allocation"]
