"""From a folder of tables to a validated hospital. docs/inputs.md describes the tables.

files → grids of text → tables by heading → one spelling a name → schemas → checks → hospital
"""

from dataclasses import dataclass
from pathlib import Path

from minga.errors import Problem
from minga.hospital import Hospital
from minga.params import Params

__all__ = ["Ingested", "read_hospital"]


@dataclass(frozen=True)
class Ingested:
    hospital: Hospital
    warnings: tuple[Problem, ...]


def read_hospital(folder: Path, params: Params) -> Ingested:
    """Read and check the tables in a folder. Raises InputError with every fault found."""
    # polars and pandera are slow to import, and only this function needs them.
    from minga.ingest.reading import read_folder

    return Ingested(*read_folder(Path(folder), params))
