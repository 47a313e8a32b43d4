"""The one declaration of the stages: their order, and what each reads."""

from contextlib import nullcontext
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from minga.errors import NoPlanError
from minga.params import NOT_FOR_PLANNING, Params
from minga.pipeline import outputs
from minga.pipeline.context import StageContext
from minga.pipeline.garbage import rare_collections
from minga.pipeline.outputs import Output
from minga.pipeline.timing import explain_in_time, within_share
from minga.translation import phrase


@dataclass(frozen=True)
class Stage:
    """One stage of planning. A workspace reruns it only when something named here changes."""

    name: str
    purpose: str
    reads: tuple[Output[Any], ...]
    params: tuple[str, ...]
    """The settings that it reads, as keys of params.yaml."""
    delivers: tuple[Output[Any], ...] = ()
    """The folders that it writes for people to use."""
    time_share: tuple[float, float] | None = None
    """The shares of `solver.time_limit` at which it begins and ends. Without, it is never cut."""

    @property
    def module(self) -> str:
        """The module whose `run` does the work. Solvers load slowly, so it is imported late."""
        return f"minga.pipeline.stages.{self.name}"

    @rare_collections()
    def run(self, context: StageContext, explains: bool = True) -> None:
        """Do the stage's work. If it `explains`, a NoPlanError leaves with causes and remedies."""
        share = self.time_share
        try:
            with within_share(context.params, *share) if share else nullcontext():
                import_module(self.module).run(context)
        except NoPlanError as error:
            if not explains:
                raise
            spent = share[0] if share else 0
            raise explain_in_time(error, context.hospital, context.params, spent) from None


STAGES = (
    Stage(
        "ingest",
        phrase("Read and check the tables"),
        reads=(outputs.TABLES,),
        params=("year", "date_order", "week", "aliases", "tables", "quotas.min_boxes"),
    ),
    Stage(
        "score",
        phrase("Count each specialty's boxes"),
        reads=(outputs.HOSPITAL,),
        params=("quotas",),
    ),
    Stage(
        "corridors",
        phrase("Give each box an owner"),
        reads=(outputs.HOSPITAL, outputs.COUNTS, outputs.BASELINE),
        params=("rules", "values", "corridors", "agenda.partial", "moves", "solver"),
        time_share=(0, 0.3),
    ),
    Stage(
        "agenda",
        phrase("Seat each doctor"),
        reads=(outputs.HOSPITAL, outputs.COUNTS, outputs.LAYOUTS, outputs.BASELINE),
        params=("rules", "values", "agenda", "moves", "solver"),
        time_share=(0.3, 0.8),
    ),
    Stage(
        "verify",
        phrase("Check the plan's files against every rule"),
        reads=(outputs.HOSPITAL, outputs.DRAFT_PLAN),
        params=("rules", "values", "agenda.partial"),
    ),
    Stage(
        "diary",
        phrase("Say who is where on each date"),
        reads=(
            outputs.HOSPITAL,
            outputs.INTERRUPTIONS,
            outputs.DRAFT,
            outputs.VERDICT,
            outputs.PREVIOUS,
        ),
        params=("year", "timezone", "holidays", "rules", "values", "agenda.partial", "solver"),
    ),
    Stage(
        "bound",
        phrase("Bound the value of the best plan"),
        reads=(outputs.HOSPITAL, outputs.DRAFT, outputs.VERDICT),
        params=("rules", "values", "bounds", "solver"),
        time_share=(0.8, 1),
    ),
    Stage(
        "report",
        phrase("Put the plan and its report in place"),
        reads=(
            outputs.HOSPITAL,
            outputs.WARNINGS,
            outputs.QUOTAS,
            outputs.DRAFT,
            outputs.VERIFIED_PLAN,
            outputs.DIARY_VERDICT,
            outputs.DIARY,
            outputs.BOUNDS,
            outputs.PREVIOUS,
            outputs.BASELINE,
        ),
        params=tuple(name for name in Params.model_fields if name not in NOT_FOR_PLANNING),
        delivers=(outputs.PLAN, outputs.REPORT),
    ),
)
