"""`minga check`"""

import sys
from pathlib import Path

from flows.inputs import read_inputs
from minga.feasibility import require_possible


def run(folder: Path) -> None:
    ingested, params = read_inputs(folder)
    for warning in ingested.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    require_possible(ingested.hospital, params)
    print("The tables and the settings are valid.")
