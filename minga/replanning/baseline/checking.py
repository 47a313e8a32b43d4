"""Checks and values a baseline, by the verifier's rules and measures."""

from minga.domain import Baseline, Draft, Preassignment, Verdict
from minga.params import Params
from minga.plan_io import verify_draft


def verify_baseline(baseline: Baseline, params: Params) -> Verdict:
    """Verify a baseline for the hospital that it was made for. Hours with no box break no rule."""
    hospital = baseline.hospital
    owners = {box.name: baseline.preassignment.owners.get(box.name, ()) for box in hospital.boxes}
    partial = params.agenda.model_copy(update={"partial": True})
    draft = Draft(Preassignment(owners), baseline.agenda, solver="")
    return verify_draft(hospital, draft, params.model_copy(update={"agenda": partial}))
