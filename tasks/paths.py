"""Where things are in a workspace, from its root."""

from pathlib import PurePosixPath

PIPELINE = PurePosixPath("dvc.yaml")
PIPELINE_LOCK = PurePosixPath("dvc.lock")
PARAMS = PurePosixPath("params.yaml")
RAW = PurePosixPath("data/raw")
BASELINE = PurePosixPath("data/baseline/baseline.json")
PLAN = PurePosixPath("data/plan")
REPORT = PurePosixPath("data/report")
SUMMARY = REPORT / "summary.json"
CHANGES = REPORT / "changes.csv"
EDITED = PurePosixPath("data/edited")
WORK = PurePosixPath("data/.work")
STAGES = PurePosixPath("data/stages")

SNAPSHOT = STAGES / "prepare/raw"
BASELINE_SNAPSHOT = STAGES / "prepare/baseline.json"
RESOLVED_PARAMS = STAGES / "prepare/params.yaml"
FINGERPRINTS = STAGES / "prepare/code"
HOSPITAL = STAGES / "ingest/hospital.json"
WARNINGS = STAGES / "ingest/warnings.json"
COUNTS = STAGES / "score/counts.json"
QUOTAS = STAGES / "score/quotas.json"
EXPLANATION = STAGES / "score/quotas.csv"
LAYOUTS = STAGES / "corridors/layouts.json"
DRAFT = STAGES / "agenda/draft.json"
DRAFT_PLAN = STAGES / "agenda/plan"
VERDICT = STAGES / "verify/verdict.json"
VERIFIED_PLAN = STAGES / "verify/plan"
BOUNDS = STAGES / "bound/bounds.json"


def fingerprint_of(stage: str) -> PurePosixPath:
    return FINGERPRINTS / f"{stage}.json"
