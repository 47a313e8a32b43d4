"""The commands and their arguments, grouped by job."""

import argparse
import shutil
import textwrap
from collections.abc import Callable
from datetime import date
from importlib import metadata
from pathlib import Path
from typing import Any, Protocol

import shtab

from minga.translation import message

_NewCommand = Callable[[str, str], argparse.ArgumentParser]
_HOW_TO_EDIT = (
    "Edit agenda.csv and preassignment.csv in data/plan, or data/report/plan.xlsx: a doctor's box "
    "in its sheet By doctor, and a box's owner in its sheet By box."
)
_DESCRIPTION = "Plans a hospital's consulting rooms. Commands run in the current folder."
_EPILOG = (
    "`minga COMMAND --help` describes a command's arguments. Exit status: 0 done, 1 a fault of "
    "Minga's, 2 bad input or usage, 3 no plan, 4 a plan or an audit failed its check."
)


class _Arguments(Protocol):
    """A parser, or a group of its arguments."""

    def add_argument(self, *names: str, **options: Any) -> argparse.Action: ...


class _GroupedParser(argparse.ArgumentParser):
    """Lists the commands under headings, which argparse cannot do."""

    purposes: dict[str, dict[str, str]]
    """By heading, then by command."""

    def format_help(self) -> str:
        width = max(40, shutil.get_terminal_size().columns - 2)
        parts = [self.format_usage().rstrip(), textwrap.fill(_DESCRIPTION, width)]
        for heading, purposes in self.purposes.items():
            lines = (
                textwrap.fill(f"  {name:12}{purpose}", width, subsequent_indent=" " * 14)
                for name, purpose in purposes.items()
            )
            parts.append("\n".join((f"{heading}:", *lines)))
        return "\n\n".join((*parts, textwrap.fill(_EPILOG, width))) + "\n"


def make_parser() -> argparse.ArgumentParser:
    """Build the parser of the `minga` command."""
    parser = _GroupedParser(prog="minga")
    parser.purposes = {}
    parser.add_argument("--version", action="version", version=f"minga {metadata.version('minga')}")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", required=True, parser_class=argparse.ArgumentParser
    )

    def under(heading: str) -> _NewCommand:
        def command(name: str, purpose: str) -> argparse.ArgumentParser:
            parser.purposes.setdefault(heading, {})[name] = purpose
            return commands.add_parser(name, help=purpose, description=purpose)

        return command

    _add_planning(under("Make a plan"))
    _add_questions(under("Ask what if"))
    _add_record(under("Publish, repair and look back"))
    _add_automation(under("Automate"))
    return parser


def _add_planning(command: _NewCommand) -> None:
    init = command("init", "make a workspace, with a synthetic sample hospital")
    _add_path(init, "directory", "DIR", "a new or empty folder")
    init.add_argument("--empty", action="store_true", help="give templates instead of the sample")
    _add_import(command("import", "copy your own files in, and work out how to read them"))
    command("check", "validate the tables and the settings, and show how they were read")
    plan = command("plan", "make the plan, with only the moves that pay (see moves.start)")
    _add_start(plan)
    _add_effective(plan)
    verify = command("verify", "check and value a plan, one edited by hand too")
    _add_path(verify, "directory", "DIR", "a plan's folder or workbook (data/plan)", nargs="?")
    adopt = command("adopt", "make a plan that was edited by hand the current one")
    adopt.epilog = _HOW_TO_EDIT
    _add_effective(adopt)
    source = _add_start(adopt, fresh=False)
    _add_path(source, "directory", "DIR", "a plan's folder or workbook (data/plan)", nargs="?")


def _add_import(parser: argparse.ArgumentParser) -> None:
    _add_path(parser, "files", "FILE", "a timetable, a list of boxes or another table", nargs="+")
    parser.add_argument("--table", help="the table that they hold, such as boxes (recognised)")
    earlier = parser.add_mutually_exclusive_group()
    for flag, replacing, purpose in (
        ("--add", False, "join them to the table's earlier files"),
        ("--replace", True, "put them in place of the table's earlier files"),
    ):
        earlier.add_argument(
            flag, dest="replacing", action="store_const", const=replacing, help=purpose
        )


def _add_questions(command: _NewCommand) -> None:
    fit = command("fit", "rank the boxes in which a new doctor's shift fits, moving nobody")
    fit.add_argument("specialty", metavar="SPECIALTY")
    fit.add_argument(
        "shift",
        metavar="SHIFT",
        nargs="*",
        help="such as: Tue 09:00 13:00. With none, list the free hours",
    )
    fit.add_argument("--weeks", default="every", help="such as: odd, '1st|3rd', 'every 2 weeks'")
    fit.add_argument("--first-date", metavar="DATE", default="", help="as YYYY-MM-DD (1 January)")
    fit.add_argument("--last-date", metavar="DATE", default="", help="as YYYY-MM-DD (31 December)")
    _add_json(fit)
    scenarios = command("scenarios", "plan many variants, and compare them")
    _add_path(scenarios, "file", "FILE", "a YAML file that lists them")
    _add_scheduler(scenarios)
    _add_path(scenarios, "--out", "DIR", "for the results (data/scenarios)")
    _add_start(scenarios)
    capacity = command("capacity", "find how few boxes would do, and who needs one most")
    _add_json(capacity)
    _add_scheduler(capacity)
    _add_path(capacity, "--out", "DIR", "for the page and the scenarios (data/capacity)")


def _add_record(command: _NewCommand) -> None:
    publish = command("publish", "freeze the current verified plan, with its inputs, under a name")
    publish.add_argument("name", metavar="NAME")
    publish.add_argument(
        "--force", action="store_true", help="even if a colleague's plan has arrived meanwhile"
    )
    restore = command("restore", "bring back a published plan's tables, settings and plan")
    restore.add_argument("name", metavar="NAME")
    replan = command("replan", "repair the year's plan for today's inputs, moving the fewest")
    _add_start(replan)
    _add_effective(replan)
    _add_json(command("history", "list the published plans"))
    on = command("on", "say who is where on a date, by the published plan then in force")
    on.add_argument("when", metavar="DATE", type=_date, help="as YYYY-MM-DD")
    on.add_argument("--box", metavar="B", help="only this box")
    on.add_argument("--doctor", metavar="D", help="only this doctor")
    on.add_argument("--free", nargs=2, metavar=("START", "END"), help="list the free boxes")
    on.add_argument("--current", action="store_true", help="ask the current plan")
    _add_json(on)
    diff = command("diff", "show what changed between two plans")
    diff.add_argument("first", metavar="A", help="a published plan, or a plan's folder")
    diff.add_argument("second", metavar="B", nargs="?", help="another (the current plan)")
    _add_json(diff)
    audit = command("audit", "check a published plan's hashes and rules, and solve it again")
    audit.add_argument("name", metavar="NAME")
    _add_path(audit, "--export", "DIR", "also copy its files here")
    _add_json(audit)


def _add_automation(command: _NewCommand) -> None:
    serve = command("serve", "run the yearly schedule, and replan when the inputs change")
    serve.add_argument("--port", type=int, help="the port of Minga's own Prefect server (4200)")
    serve.add_argument("--work-pool", metavar="POOL", help="leave the runs to this pool's workers")
    stage = command("stage", "run one stage; this is what `dvc repro` calls")
    stage.add_argument("name", metavar="NAME", help="a stage of dvc.yaml")
    completion = command("completion", "print a script that makes a shell complete these commands")
    completion.add_argument("shell", choices=shtab.SUPPORTED_SHELLS)


def _add_start(parser: argparse.ArgumentParser, fresh: bool = True) -> _Arguments:
    """Add the flags that name a baseline, and return their group, of which one may be given."""
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--from", dest="name", metavar="NAME", help="start from a published plan")
    purpose = "start from a plan's files, edited or not (data/plan)"
    _add_path(start, "--from-plan", "DIR", purpose, nargs="?").const = Path("data/plan")
    start.add_argument(
        "--from-tables", action="store_true", help="start from where the tables say people sit"
    )
    if fresh:
        start.add_argument("--fresh", action="store_true", help="plan a blank building")
    return start


def _add_effective(parser: argparse.ArgumentParser) -> None:
    purpose = "leave the diary and the calendars as they were before this date (YYYY-MM-DD)"
    parser.add_argument("--effective", metavar="DATE", type=_date, help=purpose)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        advice = message("is not a date. Write it as YYYY-MM-DD.")
        raise argparse.ArgumentTypeError(f"{text!r} " + advice) from None


def _add_scheduler(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler (a local one)")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", dest="as_json", action="store_true", help="print JSON")


def _add_path(
    parser: _Arguments, name: str, kind: str, purpose: str, nargs: str | None = None
) -> argparse.Action:
    argument = parser.add_argument(name, metavar=kind, type=Path, help=purpose, nargs=nargs)
    vars(argument)["complete"] = shtab.DIRECTORY if kind == "DIR" else shtab.FILE
    return argument
