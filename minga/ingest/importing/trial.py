"""A sheet under a mapping that is being worked out, and what reading it would find."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from minga.errors import InputError
from minga.ingest.findings import Findings
from minga.ingest.layouts import Source, TextTable
from minga.ingest.mapping import Sheet
from minga.ingest.names import fold
from minga.params import TableParams

Settings = dict[str, Any]
"""One source's mapping, as params.yaml has it."""


def merged(settings: Settings, more: Settings) -> Settings:
    """Add settings to a mapping: pairs and lists grow, and anything else is replaced."""
    grown = dict(settings)
    for key, value in more.items():
        present = settings.get(key)
        if isinstance(present, dict) and isinstance(value, dict):
            value = merged(present, value)
        elif isinstance(present, list | tuple) and isinstance(value, list | tuple):
            value = list(dict.fromkeys((*present, *value)))
        grown[key] = value
    return grown


def with_settings(source: Source, more: Settings) -> Source:
    """Give a source more settings."""
    added = TableParams.model_validate(more).model_dump()
    settings = TableParams.model_validate(merged(source.settings.model_dump(), added))
    return replace(source, settings=settings)


def sheet_of(source: Source) -> Sheet:
    """Take a source's grid apart, as it is before its mapping."""
    return Sheet(source.grid, source.table, source.language, source.settings)


@dataclass
class SourceReading:
    """What reading one source finds, before the other tables are known."""

    text: TextTable | None = None
    findings: Findings = field(default_factory=Findings)

    @classmethod
    def of(cls, source: Source) -> "SourceReading":
        """Read a source, keeping its faults instead of raising them."""
        trial = cls()
        with suppress(InputError):
            trial.text = source.read(trial.findings)
        return trial

    def names(self) -> set[str]:
        """Give the doctors or the boxes that it lists, whatever their spelling."""
        rows = self.text.rows.values() if self.text else ()
        return {
            fold(row.get("doctor") or row.get("box") or row.get("specialty", "")) for row in rows
        }
