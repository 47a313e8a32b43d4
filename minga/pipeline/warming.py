"""Loads the libraries, kernels and templates of the stages while Prefect starts."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from minga.domain import Box, Doctor, Hospital, Interruptions, Specialty, Workday
from minga.params import Params
from minga.pipeline import outputs
from minga.pipeline.in_memory import MemoryContext
from minga.pipeline.order import STAGES
from minga.pipeline.outputs import Output


def warm_up(is_wait_over: Callable[[], bool]) -> None:
    """Plan a toy hospital and throw the plan away, stopping between two stages if the wait ends."""
    given: dict[Output[Any], object] = {
        outputs.HOSPITAL: _toy_hospital(),
        outputs.INTERRUPTIONS: Interruptions(),
        outputs.WARNINGS: (),
        outputs.BASELINE: None,
        outputs.PREVIOUS: None,
    }
    with TemporaryDirectory(prefix="minga-") as folder:
        context = MemoryContext(given, Params(), Path(folder))
        for stage in STAGES:
            if stage.name != outputs.HOSPITAL.stage and not is_wait_over():
                stage.run(context)


def _toy_hospital() -> Hospital:
    """Its doctors compete for the boxes, or the searches would have no need of their kernels."""
    doctors = []
    for n, specialty in enumerate("AAABBBCC"):
        starts = (16 + 3 * ((n * day + n + day) % 5) for day in range(3))
        days = tuple(Workday(day, tuple(range(at, at + 5))) for day, at in enumerate(starts))
        doctors.append(Doctor(f"{specialty}{n}", specialty, days))
    boxes = tuple(Box(f"{corridor}{n}", corridor) for n, corridor in enumerate("XXXYY"))
    return Hospital(tuple(doctors), boxes, tuple(map(Specialty, "ABC")))
