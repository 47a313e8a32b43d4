"""The flow that plans many scenarios, and compares them."""

import logging
from contextlib import suppress
from pathlib import Path

from minga.errors import InputError, MingaError
from minga.flows.orchestration import attach_comparison, workspace_flow
from minga.params import Params, read_params
from minga.tasks.baselines import Start
from minga.tasks.scenarios import (
    ComparisonRow,
    Files,
    Job,
    Scenario,
    as_csv,
    compare,
    files_of,
    output,
    prepare_job,
    read_scenarios,
)
from minga.tasks.scenarios.cluster import run_jobs
from minga.tasks.workspace import paths
from minga.translation import message

__all__ = ["ComparisonRow", "scenarios"]

log = logging.getLogger(__name__)


@workspace_flow("scenarios")
def scenarios(
    workspace: str | Path,
    file: str | Path,
    scheduler: str | None = None,
    out: str | Path | None = None,
    name: str | None = None,
    from_plan: str | Path | None = None,
    from_tables: bool = False,
    fresh: bool = False,
) -> list[ComparisonRow]:
    """Plan the scenarios in a file, and return the rows of their comparison.

    `file` and `out` start at the workspace. A scenario that fails has its cause in its row. The
    other arguments name a baseline, as for `plan`. With none, each scenario's `moves.start` does.
    """
    start = Start(name, from_plan, from_tables, fresh)
    root = Path(workspace).resolve()
    source, target = root / file, root / (out or output.DEFAULT)
    listed = read_scenarios(source)
    folders = output.folder_names(listed)
    others = [source.parent / one.workspace for one in listed.values() if one.workspace]
    with output.lock_output(target, [root, *others]):
        output.require_no_other_files(target, folders.values())
        output.require_closed(target)
        results = _plan_all(listed, root, source.parent, scheduler, start)
        rows = compare(results, folders)
        output.write_results(target, files_of(results, folders), as_csv(rows, _separator(root)))
    attach_comparison(root, rows)
    return rows


def _separator(root: Path) -> str:
    """Give the folder's `csv_separator`. Scenarios may also be run outside any workspace."""
    with suppress(InputError):
        return read_params(root / paths.PARAMS).csv_separator
    return Params().csv_separator


def _plan_all(
    listed: dict[str, Scenario], root: Path, beside: Path, scheduler: str | None, start: Start
) -> dict[str, Files | MingaError]:
    jobs: dict[str, Job] = {}
    results: dict[str, Files | MingaError] = {}
    for name, scenario in listed.items():
        log.info(message("{name}: reading", name=name))
        try:
            jobs[name] = prepare_job(scenario, root, beside, start)
        except MingaError as error:
            results[name] = error
        except Exception as error:
            log.exception(message("{name}: could not be read", name=name))
            results[name] = MingaError(
                message("Minga could not read this scenario: {error}", error=repr(error))
            )
    if jobs:
        log.info(message("Planning on Dask"))
        results |= run_jobs(jobs, scheduler)
    return {name: results[name] for name in listed}
