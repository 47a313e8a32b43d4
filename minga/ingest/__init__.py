"""From a folder of tables to a validated hospital. docs/inputs.md describes the tables.

files → grids of text → tables by heading → one spelling a name → schemas → checks → hospital
"""

from dataclasses import dataclass
from pathlib import Path

from minga.domain import Hospital
from minga.errors import Problem
from minga.ingest.findings import Findings, grouped
from minga.ingest.language import Language, language_of
from minga.ingest.problem_summary import summarise_problems
from minga.ingest.question import read_shift, read_specialty
from minga.ingest.words import TABLE_NAMES, did_you_mean, fold
from minga.params import Params

__all__ = [
    "TABLE_NAMES",
    "Findings",
    "Ingested",
    "Language",
    "did_you_mean",
    "fold",
    "grouped",
    "language_of",
    "read_hospital",
    "read_shift",
    "read_specialty",
    "summarise_problems",
]


@dataclass(frozen=True)
class Ingested:
    hospital: Hospital
    warnings: tuple[Problem, ...]


def read_hospital(folder: Path, params: Params) -> Ingested:
    """Read and check the tables in a folder. Raises InputError with every fault found."""
    # polars and pandera are slow to import, and only this function needs them.
    from minga.ingest.reading import read_folder

    return Ingested(*read_folder(Path(folder), params))
