"""What the tables may say: each column's declaration, the words, and the parsers of cells."""

from minga.ingest.columns import cells
from minga.ingest.columns.column import DATE, TIME, WEEKS, Check, Column, Row
from minga.ingest.columns.day_lists import DayReader
from minga.ingest.columns.declarations import (
    COLUMNS,
    ONCE_IGNORED_TABLES,
    OWN_NAME,
    RANGE,
    REQUIRED_TABLES,
    TIMETABLES,
    defining_columns,
)
from minga.ingest.columns.language import Language, language_of
from minga.ingest.columns.weeks import parse_weeks
from minga.ingest.columns.words import (
    CELL_WORDS,
    DAYS_OFF,
    HALF_DAYS,
    TABLE_NAMES,
    WEEKDAYS,
    Vocabulary,
    counts_boxes,
    looks_like,
    plain_words,
)
