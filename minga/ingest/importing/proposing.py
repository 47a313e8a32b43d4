"""Proposes the mapping of one file: the table of each sheet, and how to read it."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files import EncodingError
from minga.ingest.importing.columns import with_columns, with_foreign_days
from minga.ingest.importing.entries import lasting_pattern, source_settings
from minga.ingest.importing.questions import Questions
from minga.ingest.importing.recognising import table_of
from minga.ingest.importing.trial import Settings, SourceReading, with_settings
from minga.ingest.importing.values import with_values
from minga.ingest.layouts import Source, SourceFinder
from minga.ingest.mapping import undated
from minga.ingest.readers import read_csv_sheet
from minga.params import Params, TableParams
from minga.translation import listing, message


@dataclass
class Proposer:
    """Finds which tables a new file holds, and proposes their mappings."""

    finder: SourceFinder
    params: Params
    questions: Questions
    table: str | None
    """The table that the user says every file holds."""
    day_aliases: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def recognise(self, path: Path) -> dict[str, list[Source]]:
        """Sort a file's sheets by table, with no mapping yet. Raises InputError."""
        sheets = self.finder.every_sheet(path, TableParams(encoding=self._encoding(path)))
        meaning, found = self.finder.reader.language.tables.meaning, dict[str, list[Source]]()
        for sheet in sheets:
            named, as_table = meaning(sheet.sheet), partial(_as_table, sheet)
            if len(sheets) == 1:
                table = self.table or table_of(
                    as_table, self.finder.table_named_by(path) or named, self.questions, True
                )
            else:
                is_last_chance = sheet is sheets[-1] and not found
                table = (
                    (named or self.table)
                    if self.table
                    else table_of(as_table, named, self.questions, is_last_chance)
                )
            if table and not as_table(table).has_only_headings():
                found.setdefault(table, []).append(as_table(table))
        return {table: self._chosen(sources) for table, sources in found.items()}

    def propose(
        self, sheets: list[Source], known: list[Settings], has_doctors: bool, missing: list[Problem]
    ) -> list[tuple[Source, Settings]]:
        """Work out the mapping of a file's sheets of one table. `known` are the table's others."""
        groups: list[tuple[Settings, list[Source]]] = []
        for sheet in sheets:
            sheet = with_foreign_days(sheet, self.day_aliases)
            same = [{k: v for k, v in other.items() if k != "constants"} for other, _ in groups]
            needs_specialty = sheet.table == "availability" and not has_doctors
            sheet = _with_first_that_fits(sheet, [*same[::-1], *known])
            sheet, lacking = with_columns(sheet, needs_specialty, len(sheets) > 1, self.questions)
            sheet, unanswered = with_values(sheet, self.params, self.questions)
            if lacking or unanswered:
                what = [message("what gives {column}", column=name) for name in lacking]
                advice = message("still to be said: {what}.", what=listing([*what, *unanswered]))
                missing.append(Problem(sheet.name, advice))
            settings = source_settings(sheet.settings)
            if (
                group := next((alike for other, alike in groups if other == settings), None)
            ) is None:
                groups.append((settings, group := []))
            group.append(sheet)
        return [(s, settings | self._sheets(alike)) for settings, alike in groups for s in alike]

    def _encoding(self, path: Path) -> str | None:
        """Find the encoding of a text file that is in none of the usual ones."""
        try:
            self.finder.reader.sheets(path, None, None)
        except EncodingError as error:
            question = message(
                "{file}: what is its encoding, such as cp850 or big5?", file=path.name
            )
            if encoding := error.likely or self.questions.ask(question, partial(_decodes, path)):
                return encoding
            raise
        return None

    def _chosen(self, sheets: list[Source]) -> list[Source]:
        """Choose among the sheets of one table: all that are visible, or one month's."""
        shown = [sheet for sheet in sheets if not sheet.grid.marks.hidden_sheet] or sheets
        if len(shown) == 1:
            return shown
        names = [sheet.sheet for sheet in shown]
        are_dates = len({undated(name) for name in names}) == 1
        question = message(
            "{file} has several sheets of {table}. Which should be read?",
            file=shown[0].path.name,
            table=shown[0].table,
        )
        options = [message("all, joined"), *names]
        if choice := self.questions.choose(question, options, len(names) if are_dates else 0):
            note = message(
                "Of {names}, only {name} is read.", names=listing(names), name=options[choice]
            )
            self.notes.append(note)
            return [shown[choice - 1]]
        return shown

    def _sheets(self, group: list[Source]) -> Settings:
        """Write `sheets` for some sheets of one file, in a form that will hold next month."""
        names = [sheet.sheet for sheet in self.finder.every_sheet(group[0].path, group[0].settings)]
        meaning, table = self.finder.reader.language.tables.meaning, group[0].table
        chosen = [sheet.sheet for sheet in group]
        if len(chosen) == 1 and (len(names) == 1 or all(map(meaning, names))):
            return (
                {} if len(names) == 1 or meaning(chosen[0]) == table else {"sheets": tuple(chosen)}
            )
        if chosen[1:] and chosen == [name for name in names if meaning(name) in (None, table)]:
            return {"sheets": ("*",)}
        return {"sheets": tuple(lasting_pattern(name, names) for name in chosen)}


def _as_table(sheet: Source, table: str) -> Source:
    return replace(sheet, table=table)


def _decodes(path: Path, encoding: str) -> None:
    """Raise ValueError unless a file can be read in an encoding."""
    try:
        read_csv_sheet(path, bool, encoding)
    except (InputError, LookupError):
        raise ValueError(message("name an encoding, such as cp1252, cp850 or mac_roman")) from None


def _with_first_that_fits(sheet: Source, mappings: list[Settings]) -> Source:
    """Start from the mapping of a file of the same shape, so that nothing is asked twice."""
    for settings in filter(None, mappings):
        if SourceReading.of(tried := with_settings(sheet, settings)).text is not None:
            return tried
    return sheet
