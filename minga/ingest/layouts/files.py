"""The files of a folder of tables, each read once as its sheets."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files import WORKBOOKS, EncodingError, file_error
from minga.ingest.advice import lines_to_add
from minga.ingest.columns import Language
from minga.ingest.names import fold
from minga.ingest.readers import Grid, read_csv_sheet
from minga.translation import message, system_message

TEXT = (".csv", ".tsv", ".txt")
SPREADSHEETS = (*TEXT, *WORKBOOKS, ".xlsb", ".numbers")
"""What is read, or refused by name."""
_TEMPLATE_SHEET = re.compile(r"(example|ejemplo).*|lists|listas|help|ayuda")


def list_files(folder: Path) -> list[Path]:
    """List a folder's files, less hidden ones, Excel's lock files and those that Windows leaves."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        advice = message(
            "cannot be read as a folder: {cause}. The tables belong in it.",
            cause=system_message(error),
        )
        raise InputError([Problem(str(folder), advice)]) from error
    skipped = (".", "~$", "thumbs.db", "desktop.ini")
    return [path for path in paths if not path.name.lower().startswith(skipped)]


def is_template_sheet(name: str) -> bool:
    """Tell whether a sheet is one of those that explain the template."""
    return bool(_TEMPLATE_SHEET.fullmatch(fold(name)))


@dataclass
class FileReader:
    """Reads files as grids, and keeps workbooks, which may hold several tables."""

    language: Language
    _workbooks: dict[Path, dict[str, Grid]] = field(default_factory=dict)

    def sheets(self, path: Path, table: str | None, encoding: str | None) -> dict[str, Grid]:
        """Read a file's filled sheets by name. A text file's has none. Raises InputError."""
        if path.suffix.lower() in TEXT:
            return {"": self._text(path, table, encoding)}
        if path.suffix.lower() not in WORKBOOKS:
            advice = message("is in a format that Minga does not read. Save it as .xlsx or .csv.")
            raise file_error(path, advice)
        if path not in self._workbooks:
            from minga.ingest.readers.excel import read_sheets  # Its libraries load slowly.

            filled = (sheet for sheet in read_sheets(path) if any(map(any, sheet.rows)))
            self._workbooks[path] = {sheet.source: sheet for sheet in filled}
        return self._workbooks[path]

    def _text(self, path: Path, table: str | None, encoding: str | None) -> Grid:
        try:
            return read_csv_sheet(path, self.language.is_heading, encoding)
        except EncodingError as error:
            if not table:
                raise
            cure = message("Or name its encoding.")
            lines = lines_to_add(table, encoding=error.likely or "…")
            raise file_error(path, error.problems[0].message + " " + cure + " " + lines) from error
