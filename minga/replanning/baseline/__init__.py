"""Makes a baseline from the tables or from a plan's files, and checks one against the rules."""

from minga.replanning.baseline.checking import verify_baseline
from minga.replanning.baseline.from_files import baseline_from_files
from minga.replanning.baseline.from_tables import baseline_from_allocation
