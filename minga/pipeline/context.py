"""What a stage works with, wherever the outputs are kept."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TypeVar

from minga.domain import Baseline, Hospital, PlanResult
from minga.params import Params
from minga.pipeline.outputs import (
    BASELINE,
    BOUNDS,
    DIARY,
    DIARY_VERDICT,
    DRAFT,
    HOSPITAL,
    PREVIOUS,
    QUOTAS,
    WARNINGS,
    Content,
    Output,
)

Result = TypeVar("Result", bound=PlanResult)


class StageContext(ABC):
    """Gives a stage the settings and the earlier outputs, and takes the stage's own."""

    @property
    @abstractmethod
    def params(self) -> Params:
        """The settings of this run."""

    @abstractmethod
    def load(self, output: Output[Content]) -> Content:
        """Return an earlier stage's value, or the path of its file or folder."""

    @abstractmethod
    def save(self, output: Output[Content], value: Content) -> None:
        """Keep a value for later stages."""

    @abstractmethod
    def path_for(self, output: Output[Path]) -> Path:
        """Return the path at which to write a file or a folder. Its parent exists."""

    @property
    def hospital(self) -> Hospital:
        """The hospital to plan."""
        return self.load(HOSPITAL)

    @property
    def baseline(self) -> Baseline | None:
        """What the plan starts from. Its `use` says how. A plan for a blank building has none."""
        return self.load(BASELINE)


def collect_result(context: StageContext, kind: type[Result]) -> Result:
    """Gather the stages' outputs into a PlanResult, or into a subclass of it."""
    return kind(
        hospital=context.hospital,
        params=context.params,
        warnings=context.load(WARNINGS),
        quotas=context.load(QUOTAS),
        draft=context.load(DRAFT),
        verdict=context.load(DIARY_VERDICT),
        bounds=context.load(BOUNDS),
        baseline=context.baseline,
        diary=context.load(DIARY),
        previous=context.load(PREVIOUS),
    )
