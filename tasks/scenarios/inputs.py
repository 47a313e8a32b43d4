"""From a scenario to the values that a worker plans."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from minga.domain import Hospital
from minga.errors import InputError, Problem
from minga.ingest import Ingested, read_hospital
from minga.params import Params, read_params, validate_params
from minga.tasks.baselines import (
    Start,
    StartingPoint,
    choose_baseline,
    edited_baseline,
    name_of,
    open_edited,
)
from minga.tasks.scenarios.adjustments import adjust
from minga.tasks.scenarios.changes import apply_changes
from minga.tasks.scenarios.file import Scenario
from minga.tasks.scenarios.planning import Job
from minga.tasks.scenarios.tables import EditableTables
from minga.tasks.workspace import paths
from minga.translation import message

log = logging.getLogger(__name__)

_NO_TABLE_CHANGES = {"workspace", "params", "shift_days", "box_limits", "from_plan"}


def prepare_job(scenario: Scenario, root: Path, beside: Path, start: Start | None = None) -> Job:
    """Read a scenario's tables and settings, with its changes made, and choose its baseline.

    `root` is the default workspace, and paths start at `beside`. Raises InputError.
    """
    if scenario.workspace:
        root = beside / scenario.workspace
    if not ((root / paths.PARAMS).is_file() and (root / paths.RAW).is_dir()):
        advice = message(
            "is not a workspace: it needs {params} and {raw}.", params=paths.PARAMS, raw=paths.RAW
        )
        raise InputError([Problem(scenario.workspace or message("The current folder"), advice)])
    settings = read_params(root / paths.PARAMS).model_dump()
    params = validate_params(_merged(settings, scenario.params), "params")
    ingested = _read(scenario, root / paths.RAW, beside, params)
    hospital = adjust(ingested.hospital, scenario, params)

    def today() -> Ingested:
        """Read the tables without the scenario's changes, if possible, for where people sit."""
        with suppress(InputError):
            if "availability" not in scenario.tables:
                return read_hospital(root / paths.RAW, params)
        return ingested

    if scenario.from_plan and not start:
        choice = _from_plan(root, beside, scenario.from_plan, hospital, params)
    else:
        choice = choose_baseline(root, start or Start(), "improve", params, today)
    for warning in choice.warnings:
        log.warning(message("Warning: {line}", line=warning))
    return Job(hospital, params, ingested.warnings, choice.baseline)


def _from_plan(
    root: Path, beside: Path, place: str, hospital: Hospital, params: Params
) -> StartingPoint:
    """Read a plan's files for the changed hospital, since they may have been made for it."""
    path = (beside / place).resolve()
    if not path.exists():
        advice = message("there is no such plan. Paths start at the folder of the scenarios' file.")
        raise InputError([Problem("from_plan", advice, value=place)])
    with open_edited(root, path, hospital) as plan:
        baseline = edited_baseline(plan, hospital, params, name_of(root, path))
    return StartingPoint(baseline, warnings=plan.warnings)


def _merged(settings: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    return dict(settings) | {
        key: _merged(settings.get(key, {}), value) if isinstance(value, dict) else value
        for key, value in overrides.items()
    }


def _read(scenario: Scenario, raw: Path, beside: Path, params: Params) -> Ingested:
    if not any(scenario.model_dump(exclude=_NO_TABLE_CHANGES).values()):
        return read_hospital(raw, params)
    replacements: dict[str, Path] = {
        table: beside / file for table, file in scenario.tables.items()
    }
    tables = EditableTables(raw, replacements, params)
    apply_changes(tables, scenario)
    return tables.read(params)
