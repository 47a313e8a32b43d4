"""Writes how each box count arose, as a table."""

from dataclasses import asdict, fields
from pathlib import Path

from minga.domain import Quota, Quotas
from minga.files import write_csv


def write_explanation(quotas: Quotas, path: Path) -> None:
    """Write a CSV file with one row for each specialty's `Quota`."""
    header = [field.name for field in fields(Quota)]
    write_csv(path, header, (asdict(quota).values() for quota in quotas.explanation))
