"""Excel and OpenDocument workbooks. They stand apart so that a CSV file loads no library."""

from minga.ingest.readers.excel.workbook import read_sheets
