"""The stages, their order, and what each reads and writes. dvc.yaml and the flow follow this."""

from dataclasses import dataclass
from pathlib import PurePosixPath

from minga.params import Params
from minga.tasks import paths


@dataclass(frozen=True)
class Stage:
    name: str
    purpose: str
    deps: tuple[PurePosixPath, ...]
    params: tuple[str, ...] = ()
    delivers: tuple[PurePosixPath, ...] = ()
    """Folders that people use. A stage with none writes one folder under data/stages."""

    @property
    def module(self) -> str:
        """The module whose `run` does the work."""
        return f"minga.tasks.steps.{self.name}"

    @property
    def outs(self) -> tuple[PurePosixPath, ...]:
        return self.delivers or (paths.STAGES / self.name,)


# DVC can neither apply a default nor see installed code. This stage turns both into files, and
# copies the tables, so that the planning stages read nothing that can change under them.
PREPARE = Stage(
    "prepare",
    "Snapshot the tables, the settings, the baseline and the code's fingerprints",
    deps=(paths.RAW, paths.PARAMS),
)

PLANNING = (
    Stage(
        "ingest",
        "Read and check the tables",
        deps=(paths.SNAPSHOT,),
        params=("week", "aliases", "tables", "quotas.min_boxes"),
    ),
    Stage(
        "score",
        "Count each specialty's boxes",
        deps=(paths.HOSPITAL,),
        params=("quotas",),
    ),
    Stage(
        "corridors",
        "Give each box an owner",
        deps=(paths.HOSPITAL, paths.COUNTS, paths.BASELINE_SNAPSHOT),
        params=("rules", "values", "corridors", "agenda.partial", "solver"),
    ),
    Stage(
        "agenda",
        "Seat each doctor",
        deps=(paths.HOSPITAL, paths.LAYOUTS, paths.BASELINE_SNAPSHOT),
        params=("rules", "values", "agenda", "solver"),
    ),
    Stage(
        "verify",
        "Check the plan's files against every rule",
        deps=(paths.HOSPITAL, paths.DRAFT_PLAN),
        params=("rules", "values", "agenda.partial"),
    ),
    Stage(
        "bound",
        "Bound the value of the best plan",
        deps=(paths.HOSPITAL, paths.DRAFT, paths.VERDICT),
        params=("rules", "values", "bounds", "solver"),
    ),
    Stage(
        "report",
        "Put the plan and its report in place",
        deps=(
            paths.HOSPITAL,
            paths.WARNINGS,
            paths.QUOTAS,
            paths.DRAFT,
            paths.VERIFIED_PLAN,
            paths.VERDICT,
            paths.BOUNDS,
            paths.BASELINE_SNAPSHOT,
        ),
        params=tuple(name for name in Params.model_fields if name != "schedule"),
        delivers=(paths.PLAN, paths.REPORT),
    ),
)

STAGES = {stage.name: stage for stage in (PREPARE, *PLANNING)}
