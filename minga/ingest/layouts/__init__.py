"""From cells to rows: finds each table and its headings, whatever the sheet's layout."""

from minga.files import WORKBOOKS
from minga.ingest.layouts.dated_days import weekdays_of_dates, written_date
from minga.ingest.layouts.files import SPREADSHEETS, FileReader, list_files
from minga.ingest.layouts.folder import SourceFinder, find_tables
from minga.ingest.layouts.ignored import advise_settings
from minga.ingest.layouts.shifts import one_week
from minga.ingest.layouts.source import Source
from minga.ingest.layouts.text_table import TextTable, join_tables
