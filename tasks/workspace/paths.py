"""Where things are in a workspace, from its root."""

from pathlib import Path, PurePosixPath
from typing import Any

from minga import pipeline
from minga.pipeline import Output, outputs

DATA = PurePosixPath("data")
STAGES = DATA / "stages"


def place_of(output: Output[Any]) -> PurePosixPath:
    """Return where a stage's output is kept. What is delivered to people is directly in data/."""
    if any(output in stage.delivers for stage in pipeline.STAGES):
        return DATA / output.name
    return STAGES / output.stage / output.name


def is_checkout(root: Path) -> bool:
    """Whether a workspace is Minga's own checkout, which keeps the synthetic sample in git."""
    return all((root / source).exists() for source in SOURCES)


def is_in_current_plan(place: str) -> bool:
    """Whether a path is within the folder of the current plan, or of its report."""
    return any(Path(place).is_relative_to(folder) for folder in (PLAN, REPORT))


def fingerprint_of(stage: str) -> PurePosixPath:
    """Return the file that holds the fingerprint of a stage's code."""
    return STAGES / "prepare/code" / f"{stage}.json"


SOURCES = ("minga", "tasks", "requirements.txt")
PIPELINE = PurePosixPath("dvc.yaml")
PIPELINE_LOCK = PurePosixPath("dvc.lock")
INPUTS = PurePosixPath("inputs.dvc")
METRICS = PurePosixPath("metrics/plan.json")
OCCUPANCY_PLOT = METRICS.with_name("occupancy.csv")
MATCH_PLOT = METRICS.with_name("match.csv")
GENERATED = (PIPELINE_LOCK, INPUTS, METRICS, OCCUPANCY_PLOT, MATCH_PLOT)
"""The files in git that every draft rewrites."""
PARAMS = PurePosixPath("params.yaml")
RAW = DATA / "raw"
BASELINE = DATA / "baseline/baseline.json"
PREVIOUS = DATA / "baseline/previous.json"
PLAN = place_of(outputs.PLAN)
REPORT = place_of(outputs.REPORT)
SUMMARY = REPORT / "summary.json"
CHANGES = REPORT / "changes.csv"
WORKBOOK = REPORT / "plan.xlsx"
ADOPTED = DATA / "adopted"
EDITED = DATA / "edited"
WORK = DATA / ".work"
SAVED = DATA / "saved"

RESOLVED_PARAMS = STAGES / "prepare/params.yaml"
SNAPSHOT = place_of(outputs.TABLES)
HOSPITAL = place_of(outputs.HOSPITAL)
INTERRUPTIONS = place_of(outputs.INTERRUPTIONS)
DRAFT = place_of(outputs.DRAFT)
DIARY = place_of(outputs.DIARY)
VERDICT = place_of(outputs.VERDICT)
VERIFIED_PLAN = place_of(outputs.VERIFIED_PLAN)
