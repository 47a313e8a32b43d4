"""What the stages hand to one another. A workspace stores each under its stage and its name."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from minga.domain import (
    Baseline,
    Bounds,
    Diary,
    Draft,
    Hospital,
    Interruptions,
    Layouts,
    PreviousPlan,
    Quotas,
    Verdict,
)
from minga.errors import Problem

Content = TypeVar("Content")


@dataclass(frozen=True)
class Output(Generic[Content]):
    """A value, a file or a folder that one stage writes and later ones read."""

    stage: str
    name: str
    kind: Any
    """The value's type, or Path for a file or a folder that the stage writes itself."""


# A run's inputs. A workspace's `prepare` step supplies them, and so does the caller of `plan`.
TABLES = Output[Path]("prepare", "raw", Path)
BASELINE = Output[Baseline | None]("prepare", "baseline.json", Baseline | None)
PREVIOUS = Output[PreviousPlan | None]("prepare", "previous.json", PreviousPlan | None)

HOSPITAL = Output[Hospital]("ingest", "hospital.json", Hospital)
INTERRUPTIONS = Output[Interruptions]("ingest", "interruptions.json", Interruptions)
WARNINGS = Output[tuple[Problem, ...]]("ingest", "warnings.json", tuple[Problem, ...])
COUNTS = Output[dict[str, int]]("score", "counts.json", dict[str, int])
QUOTAS = Output[Quotas]("score", "quotas.json", Quotas)
EXPLANATION = Output[Path]("score", "quotas.csv", Path)
LAYOUTS = Output[Layouts]("corridors", "layouts.json", Layouts)
DRAFT = Output[Draft]("agenda", "draft.json", Draft)
DRAFT_PLAN = Output[Path]("agenda", "plan", Path)
VERDICT = Output[Verdict]("verify", "verdict.json", Verdict)
DIARY = Output[Diary]("diary", "diary.json", Diary)
DIARY_VERDICT = Output[Verdict]("diary", "verdict.json", Verdict)
VERIFIED_PLAN = Output[Path]("diary", "plan", Path)
BOUNDS = Output[Bounds]("bound", "bounds.json", Bounds)
PLAN = Output[Path]("report", "plan", Path)
REPORT = Output[Path]("report", "report", Path)
