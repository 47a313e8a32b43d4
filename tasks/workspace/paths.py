"""Where things are in a workspace, from its root."""

from pathlib import PurePosixPath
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


def fingerprint_of(stage: str) -> PurePosixPath:
    """Return the file that holds the fingerprint of a stage's code."""
    return STAGES / "prepare/code" / f"{stage}.json"


PIPELINE = PurePosixPath("dvc.yaml")
PIPELINE_LOCK = PurePosixPath("dvc.lock")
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

RESOLVED_PARAMS = STAGES / "prepare/params.yaml"
SNAPSHOT = place_of(outputs.TABLES)
HOSPITAL = place_of(outputs.HOSPITAL)
DRAFT = place_of(outputs.DRAFT)
DIARY = place_of(outputs.DIARY)
VERDICT = place_of(outputs.VERDICT)
VERIFIED_PLAN = place_of(outputs.VERIFIED_PLAN)
