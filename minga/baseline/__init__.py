"""Makes a baseline from the tables or from a plan's files, and checks one against the rules."""

from minga.baseline.checking import verify_baseline
from minga.baseline.from_files import baseline_from_files
from minga.baseline.from_tables import baseline_from_allocation

__all__ = ["baseline_from_allocation", "baseline_from_files", "verify_baseline"]
