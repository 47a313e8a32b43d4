"""A grid that is taken to hold one table, with the words in which to read it."""

from dataclasses import dataclass

from minga.ingest.columns import Language
from minga.ingest.readers import Grid


@dataclass(frozen=True, kw_only=True)
class TableGrid(Grid):
    """The cells of a file or a sheet, and which table to look for in them."""

    table: str
    language: Language
