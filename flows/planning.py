"""The work of the flows `plan`, `replan` and `adopt`, which differ in their use of the baseline."""

import logging
from pathlib import Path

from minga.domain import BaselineUse
from minga.tasks.baselines import HandWork, Start, choose_for_run, publications_of, record_adoption
from minga.tasks.dvc import baseline_set_to
from minga.tasks.prefect_tasks import update_all
from minga.tasks.workspace import locked
from minga.translation import message

log = logging.getLogger(__name__)

_COMMANDS: dict[BaselineUse, str] = {"improve": "plan", "repair": "replan", "keep": "adopt"}


def plan_from(workspace: str | Path, start: Start, use: BaselineUse) -> list[str]:
    """Within a flow, set the baseline and run the stale stages. Returns the names of those."""
    root = Path(workspace).resolve()
    with locked(root):
        choice = choose_for_run(root, start, use)
        for warning in choice.warnings:
            log.warning(message("Warning: {line}", line=warning))
        if choice.is_done:
            return []
        if choice.baseline:
            log.info(message("Starting from {name}", name=choice.baseline.name))
        hand_work = HandWork(root)
        with baseline_set_to(root, choice.baseline, choice.previous):
            ran = update_all(root, start.command(_COMMANDS[use]))
        if choice.baseline and use == "keep":
            record_adoption(root, choice.baseline, publications_of(root))
        for line in hand_work.describe_replaced():
            log.warning(line)
        return ran
