"""`minga plan`. Prefect is used only once there is work to do, on inputs that are sound."""

import json
import logging
from importlib import import_module
from pathlib import Path

from flows.inputs import read_inputs
from flows.server import PrefectServer
from minga.errors import InputError
from minga.report.terminal import describe_summary
from tasks import paths
from tasks.pipeline import open_pipeline
from tasks.stages import PLANNING
from tasks.workspace import locked

log = logging.getLogger(__name__)


def run(folder: Path) -> None:
    with locked(folder):
        if _is_up_to_date(folder):
            print("Nothing to do: the plan is up to date.")
        else:
            _run_flow(folder)
        print(describe_summary(json.loads((folder / paths.SUMMARY).read_bytes())))
        print(f"The plan is in {paths.PLAN}, and its report in {paths.REPORT / 'report.html'}.")


def _is_up_to_date(folder: Path) -> bool:
    try:
        with open_pipeline(folder) as pipeline:
            pipeline.prepare()
            return pipeline.is_up_to_date()
    except InputError:
        read_inputs(folder)  # Tell every fault at once.
        raise


def _run_flow(folder: Path) -> None:
    with PrefectServer() as server:
        _fail_fast(folder)
        log.info("Starting Prefect")
        from flows.plan import plan

        for stage in PLANNING:  # The server is still starting, so this costs no time.
            import_module(stage.module)
        with server.connected():
            plan(folder)


def _fail_fast(folder: Path) -> None:
    from minga.feasibility import require_possible

    logging.disable(logging.INFO)  # The stages will tell of this work themselves.
    try:
        ingested, params = read_inputs(folder)
        require_possible(ingested.hospital, params)
    finally:
        logging.disable(logging.NOTSET)
