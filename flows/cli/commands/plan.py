"""`minga plan`. Prefect is used only once there is work to do, on inputs that are sound."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from minga.domain import BaselineUse
from minga.errors import NoPlanError
from minga.files import read_own_csv
from minga.flows.cli.inputs import read_inputs, reporting_all_faults
from minga.flows.language import say
from minga.flows.messages import (
    describe_diary,
    describe_plan,
    print_first,
    print_warning_count,
    print_warnings,
)
from minga.flows.server import PrefectServer
from minga.pipeline import warm_up
from minga.tasks.baselines import Start, StartingPoint, blank_plan_warning, choose_for_run
from minga.tasks.dvc import baseline_set_to, is_current
from minga.tasks.steps import has_new_inputs
from minga.tasks.workspace import locked, paths
from minga.translation import message

log = logging.getLogger(__name__)


def run(folder: Path, **flags: Any) -> None:
    """Bring the plan up to date, from the baseline that the flags name, and print its summary."""
    with locked(folder), early_server(folder) as server:
        with reporting_all_faults(folder):
            choice = choose(folder, flags, "improve")
            ran = run_flow(folder, "plan", choice, flags, server)
        if not ran:
            say(message("Nothing to do: the plan is up to date."))
        show_plan(folder)
        if choice.baseline and not choice.is_done:
            show_changes(folder)


@contextmanager
def early_server(folder: Path) -> Iterator[PrefectServer]:
    """Yield the server for `run_flow`. It takes seconds to start, so new inputs start it now."""
    with closing(PrefectServer()) as server:
        if has_new_inputs(folder):
            server.start()
        yield server


def choose(folder: Path, flags: Mapping[str, Any], use: BaselineUse) -> StartingPoint:
    """Choose the baseline that a command's flags name, before Prefect starts."""
    with _without_progress():
        return choose_for_run(folder, Start(**flags), use)


def run_flow(
    folder: Path, flow: str, choice: StartingPoint, flags: Mapping[str, Any], server: PrefectServer
) -> bool:
    """Run a planning flow, unless it would have nothing to do. Returns whether it ran."""
    for edit in choice.edits:
        say(edit)
    if not choice.is_done:
        with baseline_set_to(folder, choice.baseline, choice.previous):
            # An adoption is recorded even where it changes no file of the plan.
            if flow == "adopt" or not is_current(folder):
                server.start()
                _fail_fast(folder)
                log.info(message("Starting Prefect"))
                run_the_flow = getattr(import_module(f"minga.flows.{flow}"), flow)
                with _without_progress():
                    warm_up(server.is_wait_over)
                with server.connected():
                    run_the_flow(folder, **flags)
                return True
    for warning in choice.warnings:  # Where the flow runs, it logs these itself.
        log.warning(message("Warning: {line}", line=warning))
    return False


def show_plan(folder: Path) -> None:
    """Print the current plan's summary, and where its files are."""
    print_warning_count(folder)
    say(describe_plan(folder))
    for line in describe_diary(folder):
        say(line)
    if warning := blank_plan_warning(folder):
        say(warning)
    say(
        message(
            "The plan is in {plan}, and its report in {report}.",
            plan=paths.PLAN,
            report=paths.REPORT / "report.html",
        )
    )


def show_changes(folder: Path) -> None:
    """Print the first rows of changes.csv, and how to put the plan in force."""
    messages = [row["message"] for row in read_own_csv(folder / paths.CHANGES)]
    if messages:
        say(message("Who must be told what, from {changes}:", changes=paths.CHANGES))
    print_first(messages)
    say(message("To put this draft in force, run `minga publish NAME`."))


def _fail_fast(folder: Path) -> None:
    from minga.pipeline import explain_in_time
    from minga.questions.no_plan import require_possible

    with _without_progress():
        ingested, params = read_inputs(folder)
        print_warnings(folder, ingested.warnings)
        try:
            require_possible(ingested.hospital, params)
        except NoPlanError as error:
            raise explain_in_time(error, ingested.hospital, params) from None


@contextmanager
def _without_progress() -> Iterator[None]:
    logging.disable(logging.INFO)  # The stages will tell of this work themselves.
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
