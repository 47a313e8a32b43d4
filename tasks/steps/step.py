"""The steps, from which dvc.yaml and the Prefect tasks are made, and how one is run."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from minga.files import replace_folder
from minga.pipeline import STAGES, Stage
from minga.tasks.steps.metrics import write_metrics
from minga.tasks.steps.prepare import prepare
from minga.tasks.workspace import WorkspaceContext, deliver, digest, paths
from minga.translation import phrase


@dataclass(frozen=True)
class Step:
    """A stage as a workspace runs it, with the paths that it reads and writes."""

    name: str
    purpose: str
    deps: tuple[PurePosixPath, ...]
    params: tuple[str, ...] = ()
    delivers: tuple[PurePosixPath, ...] = ()
    """Folders that people use. A step with none writes one folder under data/stages."""
    stage: Stage | None = None
    """The library's stage that does the work. `prepare` alone has none."""

    @property
    def outs(self) -> tuple[PurePosixPath, ...]:
        """The folders that it writes."""
        return self.delivers or (paths.STAGES / self.name,)


# DVC can neither apply a default nor see installed code. This step turns both into files, and
# copies the tables, so that the planning stages read nothing that can change under them.
PREPARE = Step(
    "prepare",
    phrase("Snapshot the tables, the settings, the baseline and the code's fingerprints"),
    deps=(paths.RAW, paths.PARAMS),
)

PLANNING = tuple(
    Step(
        stage.name,
        stage.purpose,
        deps=tuple(map(paths.place_of, stage.reads)),
        params=stage.params,
        delivers=tuple(map(paths.place_of, stage.delivers)),
        stage=stage,
    )
    for stage in STAGES
)

STEPS = {step.name: step for step in (PREPARE, *PLANNING)}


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
