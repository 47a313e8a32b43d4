"""`minga check`"""

from pathlib import Path

from minga.flows.inputs import read_inputs
from minga.flows.messages import tell_warnings
from minga.no_plan import require_possible


def run(folder: Path) -> None:
    ingested, params = read_inputs(folder)
    tell_warnings(folder, ingested.warnings)
    require_possible(ingested.hospital, params)
    print("The tables and the settings are valid.")
