"""From a folder of tables to a validated hospital. docs/inputs.md describes the tables.

`readers` turn bytes into cells, `layouts` cells into rows, and `tables` rows into a hospital.
`mapping` rewrites cells first, as params.yaml says, and `importing` proposes that mapping.
`columns` declares what the rows may hold, and `template` writes a workbook to fill in.
"""

import logging
from dataclasses import dataclass, field
from pathlib import Path

from minga.domain import Hospital
from minga.errors import Problem
from minga.ingest.allocation import Allocation
from minga.ingest.clean_tables import write_clean_tables
from minga.ingest.columns import COLUMNS
from minga.ingest.findings import Account, Findings, grouped
from minga.ingest.names import did_you_mean, fold
from minga.ingest.problem_summary import summarise_problems
from minga.ingest.question import read_hours, read_recurrence, read_shift, read_specialty
from minga.ingest.receipt import receipt
from minga.params import Params
from minga.translation import message

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Ingested:
    """A hospital, and the warnings that reading its tables gave."""

    hospital: Hospital
    warnings: tuple[Problem, ...]
    allocation: Allocation = field(default_factory=Allocation, kw_only=True)
    """Who uses and owns the boxes today, where the tables say so."""
    account: Account = field(default_factory=Account, compare=False)
    """What was taken as what, and what became of every hour."""


def read_hospital(folder: Path, params: Params) -> Ingested:
    """Read and check the tables in a folder. Raises InputError with every fault found."""
    # polars and pandera are slow to import, and only this function needs them.
    from minga.ingest.layouts import find_tables
    from minga.ingest.tables import build_hospital, read_allocation

    findings = Findings()
    texts = find_tables(Path(folder), params, findings)
    hospital = build_hospital(texts, params, findings)
    log.info(
        message(
            "Read {n} doctors and {boxes} boxes", n=len(hospital.doctors), boxes=len(hospital.boxes)
        )
    )
    allocation = read_allocation(texts, hospital, params)
    return Ingested(hospital, grouped(findings.warnings), findings.account, allocation=allocation)
