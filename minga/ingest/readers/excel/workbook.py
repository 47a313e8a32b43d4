"""Excel workbooks of either format, told apart by their content."""

import warnings
from pathlib import Path

from minga.errors import InputError
from minga.ingest.readers.excel.xls import read_xls
from minga.ingest.readers.excel.xlsx import read_xlsx
from minga.ingest.readers.grid import Grid, file_error, read_bytes
from minga.translation import message


def read_sheets(path: Path) -> list[Grid]:
    """Read each sheet as a grid, with its name as the source. Raises InputError."""
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern styles and extensions, not cells.
            return (read_xlsx if data.startswith(b"PK") else read_xls)(data, path)
    except InputError:
        raise
    except Exception as error:  # A damaged file raises whatever its zip or XML reader does.
        advice = message(
            "cannot be opened as a workbook. Save it again as .xlsx, with no password."
        )
        raise file_error(path, advice) from error
