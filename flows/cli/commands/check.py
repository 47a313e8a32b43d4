"""`minga check`"""

from pathlib import Path

from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say
from minga.flows.messages import print_warnings
from minga.no_plan import require_possible
from minga.translation import message


def run(folder: Path) -> None:
    """Validate the tables and the settings, and look for plain shortages, without solving."""
    ingested, params = read_inputs(folder)
    print_warnings(folder, ingested.warnings)
    require_possible(ingested.hospital, params)
    say(message("The tables and the settings are valid."))
