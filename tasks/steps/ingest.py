"""Stores the warnings apart: they name rows, and reordering rows should rerun no solver."""

from minga.domain import Hospital
from minga.errors import Problem
from minga.ingest import read_hospital
from minga.tasks import paths
from minga.tasks.desk import Desk


def run(desk: Desk) -> None:
    ingested = read_hospital(desk.root / paths.SNAPSHOT, desk.params)
    desk.save(paths.HOSPITAL, Hospital, ingested.hospital)
    desk.save(paths.WARNINGS, tuple[Problem, ...], ingested.warnings)
