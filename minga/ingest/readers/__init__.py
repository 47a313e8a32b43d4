"""From bytes to cells: reads each file or sheet as a grid of text. Knows no table or column."""

from minga.ingest.readers import limits
from minga.ingest.readers.accents import has_lost_letter
from minga.ingest.readers.csv_file import read_csv_sheet
from minga.ingest.readers.grid import UNCALCULATED, Grid
