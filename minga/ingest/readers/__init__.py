"""From bytes to cells: reads each file or sheet as a grid of text."""

from minga.ingest.readers.csv_file import read_csv_grid
from minga.ingest.readers.grid import Grid, read_bytes

__all__ = ["Grid", "read_bytes", "read_csv_grid"]
