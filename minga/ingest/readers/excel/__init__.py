"""Excel workbooks. They stand apart so that reading a CSV file loads no library for them."""

from minga.ingest.readers.excel.workbook import read_sheets

__all__ = ["read_sheets"]
