"""`minga plan`. Prefect is used only once there is work to do, on inputs that are sound."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from minga.errors import NoPlanError
from minga.flows.cli.inputs import read_inputs, reporting_all_faults
from minga.flows.language import say
from minga.flows.messages import describe_plan, print_warning_count, print_warnings
from minga.flows.server import PrefectServer
from minga.pipeline import STAGES
from minga.tasks.dvc import baseline_set_to, is_current
from minga.tasks.workspace import locked, paths
from minga.translation import message

log = logging.getLogger(__name__)


def run(folder: Path) -> None:
    """Bring the full plan up to date, and print its summary."""
    with locked(folder):
        with reporting_all_faults(folder), baseline_set_to(folder, None):
            if is_current(folder):
                say(message("Nothing to do: the plan is up to date."))
            else:
                with connected_for(folder, "minga.flows.plan"):
                    from minga.flows.plan import plan

                    plan(folder)
        show_plan(folder)


def show_plan(folder: Path) -> None:
    """Print the current plan's summary, and where its files are."""
    print_warning_count(folder)
    say(describe_plan(folder))
    say(
        message(
            "The plan is in {plan}, and its report in {report}.",
            plan=paths.PLAN,
            report=paths.REPORT / "report.html",
        )
    )


@contextmanager
def connected_for(folder: Path, flow_module: str) -> Iterator[None]:
    """Check the inputs and load the code while Prefect's server starts, then connect to it."""
    with PrefectServer() as server:
        _fail_fast(folder)
        log.info(message("Starting Prefect"))
        for module in (flow_module, *(stage.module for stage in STAGES)):
            import_module(module)
        with server.connected():
            yield


def _fail_fast(folder: Path) -> None:
    from minga.no_plan import explain, require_possible

    logging.disable(logging.INFO)  # The stages will tell of this work themselves.
    try:
        ingested, params = read_inputs(folder)
        print_warnings(folder, ingested.warnings)
        try:
            require_possible(ingested.hospital, params)
        except NoPlanError as error:
            raise explain(error, ingested.hospital, params) from None
    finally:
        logging.disable(logging.NOTSET)
