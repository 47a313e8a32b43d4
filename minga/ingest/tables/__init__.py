"""From rows to a hospital: parses, validates and joins the tables. Loads polars and pandera."""

from minga.ingest.tables.allocation import read_allocation
from minga.ingest.tables.hospital import build_hospital
from minga.ingest.tables.parsed_table import parse_table
from minga.ingest.tables.validation import validate_table
