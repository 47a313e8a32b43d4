"""A grid that is taken to hold one table, with the words and settings by which to read it."""

from dataclasses import dataclass

from minga.ingest.columns import COLUMNS, Language, Vocabulary
from minga.ingest.layouts.date_headings import with_date_spans
from minga.ingest.readers import Grid
from minga.params import TableParams


@dataclass(frozen=True, kw_only=True)
class TableGrid(Grid):
    """The cells of a file or a sheet, and which table to look for in them."""

    table: str
    language: Language
    settings: TableParams

    def __post_init__(self) -> None:
        if self.table == "availability":
            object.__setattr__(self, "language", with_date_spans(self.language, self.rows))

    def ignores(self, heading: str) -> bool:
        """Tell whether the settings set this heading aside, as written or by its column's name."""
        if not (heading and self.settings.ignore):
            return False
        meaning = self.language.headings.meaning(heading)
        names = [heading, meaning] if meaning in COLUMNS[self.table] else [heading]
        ignored = set(map(Vocabulary.key, self.settings.ignore))
        return any(Vocabulary.key(name) in ignored for name in names)

    def column_named(self, heading: str) -> str | None:
        """Give Minga's name for a heading, unless it is unknown or set aside."""
        return None if self.ignores(heading) else self.language.headings.meaning(heading)
