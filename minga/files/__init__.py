"""Reading and writing files in ways that all of Minga shares."""

from minga.files.atomic import (
    FileInUseError,
    advising_to_close,
    move_all,
    replace_folder,
    replacing,
    write_atomically,
)
from minga.files.csv_text import guard, read_own_csv, unguard, write_csv
from minga.files.results_folder import ResultsFolder
from minga.files.slugs import lower_ascii, slug
from minga.files.yaml_file import read_yaml

__all__ = [
    "FileInUseError",
    "ResultsFolder",
    "advising_to_close",
    "guard",
    "lower_ascii",
    "move_all",
    "read_own_csv",
    "read_yaml",
    "replace_folder",
    "replacing",
    "slug",
    "unguard",
    "write_atomically",
    "write_csv",
]
