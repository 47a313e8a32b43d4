"""Checks and values a baseline, by the verifier's rules and measures."""

from minga.domain import Baseline, Verdict
from minga.params import Params
from minga.verifier import verify_draft


def verify_baseline(baseline: Baseline, params: Params) -> Verdict:
    """Verify a baseline for the hospital that it was made for. Hours with no box break no rule."""
    partial = params.agenda.model_copy(update={"partial": True})
    return verify_draft(baseline.hospital, baseline, params.model_copy(update={"agenda": partial}))
