"""The stage that reads the tables."""

from minga.ingest import read_hospital
from minga.pipeline.context import StageContext
from minga.pipeline.outputs import HOSPITAL, TABLES, WARNINGS


def run(context: StageContext) -> None:
    """Read and check the tables.

    The warnings are kept apart: they name rows, and reordering rows should rerun no solver.
    """
    ingested = read_hospital(context.load(TABLES), context.params)
    context.save(HOSPITAL, ingested.hospital)
    context.save(WARNINGS, ingested.warnings)
