"""Reading and writing files in ways that all of Minga shares."""

from minga.files.atomic import move_all, replace_folder, replacing, write_atomically
from minga.files.csv_rows import read_csv_rows, tidy
from minga.files.csv_text import csv_bytes, guard, read_own_csv, unguard, write_csv
from minga.files.encoding import EncodingError
from minga.files.limits import (
    MAX_CELLS,
    MAX_FILE_MB,
    WORKBOOKS,
    file_error,
    read_bytes,
    too_many_cells,
)
from minga.files.results_folder import ResultsFolder
from minga.files.slugs import lower_ascii, slug
from minga.files.yaml_file import parse_yaml, read_yaml
