"""The two flows that are deployed. They make drafts, and never publish.

Servers store these functions' module path, so they must stay where they are. The path that
release 0.1 stored is forwarded by installed/flows.
"""

import itertools
import json
import textwrap
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dvc.lock import LockError
from filelock import Timeout
from prefect import State, flow, get_run_logger
from prefect.artifacts import create_markdown_artifact
from prefect.runtime import flow_run
from prefect.states import Completed

from minga.errors import UsageError
from minga.flows.language import workspace_translator
from minga.flows.messages import describe_plan, describe_warnings
from minga.flows.plan import plan
from minga.flows.replan import replan
from minga.flows.serving.drafts import is_planned, keep_draft
from minga.flows.serving.names import workspace_name
from minga.flows.serving.year import coming_year, set_year
from minga.params import read_params
from minga.tasks.archive import list_published
from minga.tasks.workspace import locked, paths
from minga.translation import join, message


@flow(name="minga-yearly", persist_result=False)
def yearly(workspace: str) -> State[None]:
    """Plan the year after the one in which this run was due."""
    return _run_when_free(Path(workspace), _plan_coming_year)


@flow(name="minga-replan", persist_result=False)
def on_change(workspace: str) -> State[None]:
    """Repair the year's newest published plan, or plan afresh where it has none."""
    return _run_when_free(Path(workspace), _follow_inputs)


def _plan_coming_year(root: Path) -> str:
    timezone = read_params(root / paths.PARAMS).timezone
    year = coming_year(flow_run.scheduled_start_time, timezone)
    set_year(root / paths.PARAMS, year)
    plan.fn(root)
    return _keep_and_describe(root, year)


def _follow_inputs(root: Path) -> str:
    year = read_params(root / paths.PARAMS).year
    if is_planned(root):
        plan_is = (
            message("The PARTIAL plan") if _summary(root).get("partial") else message("The plan")
        )
        return message(
            "{plan_is} for {year} already follows from these inputs, and was left as it is.",
            plan_is=plan_is,
            year=year,
        )
    if (baseline := _newest_published(root, year)) is None:
        plan.fn(root)
        return _keep_and_describe(root, year)
    replan.fn(root, baseline)
    return _keep_and_describe(root, year, baseline)


def _newest_published(root: Path, year: int) -> str | None:
    """A repair of this year's plan must not take the place of next year's draft."""
    names = [
        published.name for published in list_published(root) if published.params["year"] == year
    ]
    return names[-1] if names else None


def _keep_and_describe(root: Path, year: int, baseline: str | None = None) -> str:
    partial = _summary(root).get("partial")
    draft, afresh = (
        (message("PARTIAL draft"), message("planned afresh"))
        if partial
        else (message("Draft"), message("a full plan"))
    )
    kind = afresh if baseline is None else message("a repair of {baseline}", baseline=baseline)
    return message(
        "{draft} for {year}, {kind}, in {plan} and {copy}.",
        draft=draft,
        year=year,
        kind=kind,
        plan=paths.PLAN,
        copy=keep_draft(root, year),
    )


def _summary(root: Path) -> dict[str, Any]:
    return dict(json.loads((root / paths.SUMMARY).read_bytes()))


def _run_when_free(root: Path, work: Callable[[Path], str]) -> State[None]:
    """Wait for whoever is using the workspace, then keep it until the summary is told."""
    attempts = itertools.count()
    while True:
        try:
            with locked(root):
                outcome = workspace_translator(root).render(work(root))
                _attach_summary(root, outcome)
                return Completed(message=outcome)
        except UsageError as error:
            if not isinstance(error.__context__, Timeout | LockError):
                raise
        if next(attempts) == 0:
            get_run_logger().info(
                message("Waiting for another command to finish in this workspace.")
            )
        time.sleep(1)


def _attach_summary(root: Path, outcome: str) -> None:
    text = (
        workspace_translator(root)
        .render(join("\n", (outcome, describe_plan(root), describe_warnings(root))))
        .strip()
    )
    create_markdown_artifact(
        textwrap.indent(text, "    "),  # As a code block, names stay text.
        key=f"{workspace_name(root)}-summary",
        description="The plan's summary",
    )
