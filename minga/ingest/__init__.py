"""From a folder of tables to a validated hospital. docs/inputs.md describes the tables.

`readers` turn bytes into cells, `layouts` cells into rows, and `tables` rows into a hospital.
`columns` declares what the rows may hold, and `template` writes a workbook to fill in.
"""

import logging
from dataclasses import dataclass
from pathlib import Path

from minga.domain import Hospital
from minga.errors import Problem
from minga.ingest.columns import COLUMNS
from minga.ingest.findings import Findings, grouped
from minga.ingest.names import did_you_mean, fold
from minga.ingest.problem_summary import summarise_problems
from minga.ingest.question import read_shift, read_specialty
from minga.params import Params

__all__ = [
    "COLUMNS",
    "Findings",
    "Ingested",
    "did_you_mean",
    "fold",
    "grouped",
    "read_hospital",
    "read_shift",
    "read_specialty",
    "summarise_problems",
]

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Ingested:
    """A hospital, and the warnings that reading its tables gave."""

    hospital: Hospital
    warnings: tuple[Problem, ...]


def read_hospital(folder: Path, params: Params) -> Ingested:
    """Read and check the tables in a folder. Raises InputError with every fault found."""
    # openpyxl, polars and pandera are slow to import, and only this function needs them.
    from minga.ingest.layouts import find_tables
    from minga.ingest.tables import build_hospital

    findings = Findings()
    hospital = build_hospital(find_tables(Path(folder), params, findings), params, findings)
    log.info("Read %d doctors and %d boxes", len(hospital.doctors), len(hospital.boxes))
    return Ingested(hospital, grouped(findings.warnings))
