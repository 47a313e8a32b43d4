"""Each stage's files in a workspace. dvc.yaml and the Prefect tasks are made from these."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from minga.pipeline import STAGES, Stage
from minga.tasks.workspace import paths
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
