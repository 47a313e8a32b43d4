"""`minga completion SHELL`"""

from pathlib import Path

import shtab

from minga.flows.cli.parser import make_parser


def run(folder: Path, shell: str) -> None:
    """Print the script with which a shell completes Minga's commands and their options."""
    print(shtab.complete(make_parser(), shell))
