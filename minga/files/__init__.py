"""Reading and writing files in ways that all of Minga shares."""

from minga.files.csv_text import unguard, write_csv
from minga.files.yaml_file import read_yaml

__all__ = ["read_yaml", "unguard", "write_csv"]
