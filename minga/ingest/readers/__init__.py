"""From bytes to cells: reads each file or sheet as a grid of text. Knows no table or column."""

from minga.ingest.readers import limits
from minga.ingest.readers.csv_file import read_csv_grid
from minga.ingest.readers.grid import UNCALCULATED, Grid, file_error, read_bytes

__all__ = ["UNCALCULATED", "Grid", "file_error", "limits", "read_bytes", "read_csv_grid"]
