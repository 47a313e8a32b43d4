"""What the capacity question takes from a workspace, and where it leaves its results."""

import logging
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from minga.domain import Baseline
from minga.errors import InputError
from minga.ingest import read_hospital
from minga.params import Params
from minga.replanning.baseline import baseline_from_files
from minga.tasks.baselines import Start, choose_baseline
from minga.tasks.workspace import paths
from minga.translation import message

log = logging.getLogger(__name__)

DEFAULT_OUT = paths.DATA / "capacity"


def todays_baseline(root: Path, params: Params) -> Baseline | None:
    """Choose what "as planned" means. It changes no file. Raises InputError for the tables.

    That is the current plan, edits included, if it seats everyone and keeps every rule of today's
    inputs. Otherwise it is what `minga plan` would make, from the baseline that it would take.
    """
    tables = read_hospital(root / paths.RAW, params)
    if (root / paths.PLAN).is_dir():
        with suppress(InputError):
            plan = baseline_from_files(root / paths.PLAN, tables.hospital, params, str(paths.PLAN))
            if not plan.violations and not any(seat.unseated for seat in plan.agenda):
                return replace(plan, use="keep")
        advice = message(
            "{plan} is no full plan for today's inputs, so today's figures come from a new one.",
            plan=paths.PLAN,
        )
        log.warning(message("Warning: {line}", line=advice))
    return choose_baseline(root, Start(), "improve", params, lambda: tables).baseline


def name_of_output(root: Path, folder: Path) -> str:
    """Name a folder of results from its workspace. One outside it has no name that would travel."""
    folder = folder.resolve()
    return folder.relative_to(root).as_posix() if folder.is_relative_to(root) else ""
