"""`minga completion SHELL`"""

from pathlib import Path

import shtab

from minga.flows.cli.parser import make_parser
from minga.flows.language import say


def run(folder: Path, shell: str) -> None:
    """Print the script with which a shell completes Minga's commands and their options."""
    say(shtab.complete(make_parser(), shell))
