"""The `minga` command. Each subcommand is the `run` of a module in commands/."""

import gc
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from minga.errors import MingaError
from minga.flows.cli import terminal
from minga.flows.cli.parser import make_parser
from minga.flows.language import say, use_language_of
from minga.pipeline import rare_collections
from minga.tasks.transient import without_retries
from minga.translation import as_message, message


def main() -> None:
    """Run the command that this process was started with, and exit with its status."""
    terminal.set_up_output()
    terminal.guard_interrupts()
    with rare_collections():
        status = run(sys.argv[1:], Path())
        gc.freeze()  # Or Python walks every object of every library, several times, as it exits.
    sys.exit(status)


def run(arguments: Sequence[str], folder: Path) -> int:
    """Run a command as if from a folder, and return its exit status."""
    options = vars(make_parser().parse_args(arguments))
    use_language_of(folder)
    try:
        # Only the chosen command is imported: Prefect, DVC and the solvers take seconds.
        command = import_module(f"minga.flows.cli.commands.{options.pop('command')}")
        with without_retries():
            command.run(folder.resolve(), **options)
    except MingaError as error:
        return _fail(as_message(error), error.exit_status)
    except KeyboardInterrupt:
        return _fail(terminal.INTERRUPTION, terminal.INTERRUPTED)
    except OSError as error:
        return _fail(message("Minga could not go on: {error}", error=error), MingaError.exit_status)
    except Exception as error:
        if _is_interruption(error):
            return _fail(terminal.INTERRUPTION, terminal.INTERRUPTED)
        traceback.print_exc()
        return _fail(
            message("This is a fault of Minga's, not of your data."), MingaError.exit_status
        )
    return 0


def _is_interruption(error: BaseException | None) -> bool:
    """Tell whether a Ctrl-C caused an error. pydantic wraps one that comes while it serialises."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__
    return error is not None


def _fail(text: str, status: int) -> int:
    say(text, file=sys.stderr)
    return status
