"""Excel and OpenDocument workbooks. They stand apart so that a CSV file loads no library."""

import io
import warnings
import zipfile
from pathlib import Path

from minga.errors import InputError
from minga.files import file_error, read_bytes
from minga.ingest.readers.excel.ods import CONTENT, read_ods
from minga.ingest.readers.excel.xls import read_xls
from minga.ingest.readers.excel.xlsx import read_xlsx
from minga.ingest.readers.grid import Grid
from minga.ingest.readers.limits import MAX_UNPACKED_MB
from minga.translation import message


def read_sheets(path: Path) -> list[Grid]:
    """Read each sheet as a grid, with its name as the source. Raises InputError."""
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They concern styles and extensions, not cells.
            return (_read_zip if data.startswith(b"PK") else read_xls)(data, path)
    except InputError:
        raise
    except Exception as error:  # A damaged file raises whatever its zip or XML reader does.
        advice = message(
            "cannot be opened as a workbook. Save it again as .xlsx, with no password."
        )
        raise file_error(path, advice) from error


def _read_zip(data: bytes, path: Path) -> list[Grid]:
    """Read a zip of XML files. zipfile gives no more than a part's declared size."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 1_000_000:
            advice = message(
                "unpacks to more than {max_unpacked_mb} MB. Keep only the tables in it.",
                max_unpacked_mb=MAX_UNPACKED_MB,
            )
            raise file_error(path, advice)
        if CONTENT in archive.namelist():
            return read_ods(archive, path)
        return read_xlsx(data, archive, path)
