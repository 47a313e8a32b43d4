"""The stage that reads the tables."""

from minga.ingest import read_hospital
from minga.pipeline.context import StageContext
from minga.pipeline.outputs import HOSPITAL, INTERRUPTIONS, TABLES, WARNINGS


def run(context: StageContext) -> None:
    """Read and check the tables.

    The warnings are kept apart: they name rows, and reordering rows should rerun no solver.
    So are the absences and closures, which only the diary reads.
    """
    ingested = read_hospital(context.load(TABLES), context.params)
    context.save(HOSPITAL, ingested.hospital)
    context.save(INTERRUPTIONS, ingested.hospital.interruptions)
    context.save(WARNINGS, ingested.warnings)
