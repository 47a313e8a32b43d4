"""The `minga` command. Each subcommand is the `run` of a module in flows/commands."""

import argparse
import sys
import traceback
from collections.abc import Callable, Sequence
from importlib import import_module, metadata
from pathlib import Path

from minga.errors import MingaError
from minga.flows.cli import terminal


def main() -> None:
    terminal.set_up_output()
    terminal.guard_interrupts()
    sys.exit(run(sys.argv[1:], Path()))


def run(arguments: Sequence[str], folder: Path) -> int:
    """Run a command as if from a folder, and return its exit status."""
    options = vars(_parser().parse_args(arguments))
    try:
        # Only the chosen command is imported: Prefect, DVC and the solvers take seconds.
        import_module(f"minga.flows.cli.commands.{options.pop('command')}").run(
            folder.resolve(), **options
        )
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
        "4 a plan or an audit failed its check.",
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
    fit = command("fit", "rank the boxes in which a new doctor's shift fits, moving nobody")
    fit.add_argument("specialty", metavar="SPECIALTY")
    fit.add_argument(
        "shift",
        metavar="SHIFT",
        nargs="*",
        help="such as: Tue 09:00 13:00. With none, list the free hours",
    )
    fit.add_argument("--json", dest="as_json", action="store_true", help="print JSON")
    _add_operations(command)
    stage = command("stage", "run one stage; this is what `dvc repro` calls")
    stage.add_argument("name", metavar="NAME", help="a stage of dvc.yaml")
    return parser


def _add_operations(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    publish = command("publish", "freeze the current verified plan, with its inputs, under a name")
    publish.add_argument("name", metavar="NAME")
    history = command("history", "list the published plans")
    diff = command("diff", "show what changed between two plans")
    diff.add_argument("first", metavar="A", help="a published plan")
    diff.add_argument("second", metavar="B", nargs="?", help="another (the current plan)")
    audit = command("audit", "check a published plan's hashes and rules, and solve it again")
    audit.add_argument("name", metavar="NAME")
    audit.add_argument("--export", metavar="DIR", type=Path, help="also copy its files here")
    for listing in (history, diff, audit):
        listing.add_argument("--json", dest="as_json", action="store_true", help="print JSON")
    replan = command("replan", "repair a published plan for today's inputs")
    replan.add_argument("--from", dest="name", metavar="NAME", help="the plan (the newest)")
    serve = command("serve", "run the yearly schedule, and replan when the inputs change")
    serve.add_argument("--port", type=int, help="the port of Minga's own Prefect server (4200)")
    serve.add_argument("--work-pool", metavar="POOL", help="leave the runs to this pool's workers")
    scenarios = command("scenarios", "plan many variants, and compare them")
    scenarios.add_argument("file", metavar="FILE", type=Path, help="a YAML file that lists them")
    scenarios.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler (a local one)")
    scenarios.add_argument(
        "--out", metavar="DIR", type=Path, help="for the results (data/scenarios)"
    )
