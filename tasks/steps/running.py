"""Runs one step, so that a failure leaves its earlier outputs as they were."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from minga.files import replace_folder
from minga.tasks.steps.metrics import write_metrics
from minga.tasks.steps.prepare import prepare
from minga.tasks.steps.step import Step
from minga.tasks.workspace import WorkspaceContext, deliver, digest, paths


def run_step(root: Path, step: Step) -> bool:
    """Run a step, and only then replace its outputs. Returns whether they changed."""
    with _scratch(root) as scratch:
        context = WorkspaceContext(root, scratch)
        if step.stage is None:
            prepare(context)
        else:
            step.stage.run(context)
        changed = any(digest(scratch / out) != digest(root / out) for out in step.outs)
        if step.delivers:
            deliver(root, scratch / paths.DATA)
            write_metrics(root)
        elif changed:
            (out,) = step.outs
            replace_folder(root / out, scratch / out)
        return changed


@contextmanager
def _scratch(root: Path) -> Iterator[Path]:
    scratch = root / paths.WORK / "scratch"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
