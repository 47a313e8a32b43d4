"""Verifies a draft as users would: from its files."""

from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Draft, Hospital, Verdict
from minga.params import Params
from minga.plan_io.writing import write_plan
from minga.verifier import verify_plan


def verify_draft(hospital: Hospital, draft: Draft, params: Params) -> Verdict:
    """Write a draft's files to a temporary folder, and check and value them."""
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), hospital, draft, params)
        return verify_plan(Path(folder), hospital, params)
