"""What the tables may say: each column's declaration, the words, and the parsers of cells."""

from minga.ingest.columns import cells
from minga.ingest.columns.column import TIME, Check, Column, Row
from minga.ingest.columns.declarations import (
    COLUMNS,
    OWN_NAME,
    RANGE,
    REQUIRED_TABLES,
    TIMETABLES,
    defining_columns,
)
from minga.ingest.columns.language import Language, language_of
from minga.ingest.columns.words import CELL_WORDS, TABLE_NAMES, Vocabulary

__all__ = [
    "CELL_WORDS",
    "COLUMNS",
    "OWN_NAME",
    "RANGE",
    "REQUIRED_TABLES",
    "TABLE_NAMES",
    "TIME",
    "TIMETABLES",
    "Check",
    "Column",
    "Language",
    "Row",
    "Vocabulary",
    "cells",
    "defining_columns",
    "language_of",
]
