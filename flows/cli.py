"""The `minga` command. Each subcommand is the `run` of a module in flows/commands."""

import argparse
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module, metadata
from pathlib import Path

from flows import terminal
from minga.errors import MingaError


def main() -> None:
    terminal.set_up_output()
    terminal.guard_interrupts()
    sys.exit(run(sys.argv[1:], Path()))


def run(arguments: Sequence[str], folder: Path) -> int:
    """Run a command as if from a folder, and return its exit status."""
    options = vars(_parser().parse_args(arguments))
    try:
        # Only the chosen command is imported: Prefect, DVC and the solvers take seconds.
        import_module(f"flows.commands.{options.pop('command')}").run(folder.resolve(), **options)
    except MingaError as error:
        return _fail(str(error), error.exit_status)
    except KeyboardInterrupt:
        return _fail(terminal.INTERRUPTION, terminal.INTERRUPTED)
    except OSError as error:
        return _fail(f"Minga could not go on: {error}", MingaError.exit_status)
    except Exception:
        traceback.print_exc()
        return _fail("This is a fault of Minga's, not of your data.", MingaError.exit_status)
    return 0


def _fail(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="minga",
        description="Plans a hospital's consulting rooms. Commands run in the current folder.",
        epilog="Exit status: 0 done, 1 a fault of Minga's, 2 bad input or usage, 3 no plan, "
        "4 a plan failed its check.",
    )
    parser.add_argument("--version", action="version", version=f"minga {metadata.version('minga')}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose)

    init = command("init", "make a workspace, with a synthetic sample hospital")
    init.add_argument("directory", metavar="DIR", type=Path, help="a new or empty folder")
    init.add_argument("--empty", action="store_true", help="give templates instead of the sample")
    command("check", "validate the tables and the settings, without solving")
    command("plan", "make the plan, skipping the stages whose inputs are unchanged")
    verify = command("verify", "check and value a plan, one edited by hand too")
    verify.add_argument(
        "directory", metavar="DIR", type=Path, nargs="?", help="the plan's folder (data/plan)"
    )
    stage = command("stage", "run one stage; this is what `dvc repro` calls")
    stage.add_argument("name", metavar="NAME", help="a stage of dvc.yaml")
    return parser
