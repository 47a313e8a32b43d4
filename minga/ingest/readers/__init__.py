"""From bytes to cells: reads each file or sheet as a grid of text. Knows no table or column."""

from minga.ingest.readers import limits
from minga.ingest.readers.accents import has_lost_letter
from minga.ingest.readers.csv_file import read_csv_grid, read_csv_sheet
from minga.ingest.readers.encoding import EncodingError
from minga.ingest.readers.grid import UNCALCULATED, Grid, file_error, read_bytes
from minga.ingest.readers.marks import Marks

__all__ = [
    "UNCALCULATED",
    "EncodingError",
    "Grid",
    "Marks",
    "file_error",
    "has_lost_letter",
    "limits",
    "read_bytes",
    "read_csv_grid",
    "read_csv_sheet",
]
