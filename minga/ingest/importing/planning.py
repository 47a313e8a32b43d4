"""Decides what an import does: which files come and go, and what the mapping becomes."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from minga.errors import InputError, Problem
from minga.ingest.columns import COLUMNS, REQUIRED_TABLES, language_of
from minga.ingest.findings import Findings
from minga.ingest.importing.columns import lacking
from minga.ingest.importing.entries import entries_of, lasting_pattern, names_file, table_of_entries
from minga.ingest.importing.proposing import Proposer
from minga.ingest.importing.questions import Questions
from minga.ingest.importing.trial import Settings, SourceReading
from minga.ingest.importing.values import cell_errors
from minga.ingest.layouts import FileReader, Source, SourceFinder, list_files
from minga.ingest.mapping import undated
from minga.ingest.names import fold
from minga.params import Params, TableParams, validate_params
from minga.translation import listing, message

_MOSTLY = 0.5
"""The share of a file's names that another must have to look like a later export of it."""


@dataclass
class ImportPlan:
    """What to do to a folder of tables and to the settings."""

    params: Params
    copied: list[Path] = field(default_factory=list)
    retired: list[Path] = field(default_factory=list)
    """The folder's files that the new ones replace."""
    notes: list[str] = field(default_factory=list)
    missing: list[Problem] = field(default_factory=list)
    """What could not be told, and got no answer."""


def plan_import(
    files: Sequence[Path],
    folder: Path,
    params: Params,
    questions: Questions,
    table: str | None = None,
    replacing: bool | None = None,
    sample: Collection[Path] = (),
) -> ImportPlan:
    """Work out an import into a folder of tables. Raises InputError if a file cannot be read.

    `table` and `replacing` answer, for every file, which table it holds and whether it replaces
    that table's earlier files. `sample` lists the folder's files, if they are the synthetic sample.
    """
    planner = _Planner(files, folder, params, questions, replacing)
    proposer = Proposer(planner.finder, params, questions, table)
    unknown = [path for path in files if table or sample or not planner.takes_as_mapped(path)]
    found = {path: proposer.recognise(path) for path in unknown}
    if any(name in tables for tables in found.values() for name in REQUIRED_TABLES):
        planner.drop_sample(sample)
    has_doctors = planner.holds("doctors") or any("doctors" in held for held in found.values())
    for path, tables in found.items():
        for name, sheets in tables.items():
            known = planner.mappings_for(path, name)
            proposed = proposer.propose(sheets, known, has_doctors, planner.plan.missing)
            planner.add(path, name, proposed)
        if not tables:
            advice = message("holds no table that Minga can tell. Name one with --table.")
            planner.plan.missing.append(Problem(path.name, advice))
    planner.plan.notes[:0] = proposer.notes
    return planner.finish(proposer.day_aliases)


class _Planner:
    """Keeps each table's list of sources up to date as files come and go."""

    def __init__(
        self,
        files: Sequence[Path],
        folder: Path,
        params: Params,
        questions: Questions,
        replacing: bool | None,
    ) -> None:
        self.plan, self.questions, self.replacing = ImportPlan(params), questions, replacing
        self.folder, self.coming = folder, [path.name for path in files]
        self.present = [path for path in list_files(folder) if path.is_file()]
        self.finder = SourceFinder(
            FileReader(language_of(params.aliases)), params.tables, Findings(), keeps_faulty=True
        )
        self.entries = {name: entries_of(getattr(params.tables, name)) for name in COLUMNS}
        self.changed: set[str] = set()
        self.earlier = [
            source
            for sources in self.finder.in_folder(folder, list(COLUMNS)).values()
            for source in sources
            if source.path not in files and not source.has_only_headings()
        ]

    def holds(self, table: str) -> bool:
        """Tell whether an earlier file that stays holds a table."""
        return any(source.table == table for source in self.earlier)

    def drop_sample(self, sample: Collection[Path]) -> None:
        """Retire the synthetic sample, since real tables cannot be planned together with it."""
        for path in sample:
            self._retire(path)
        if sample:
            self.plan.notes.append(message("The synthetic sample makes way for your files."))

    def takes_as_mapped(self, path: Path) -> bool:
        """Take a file with no new mapping, if it is a later export or a pattern expects it."""
        in_order = sorted(self.earlier, key=lambda s: not _same_name(s.path.name, path.name))
        for old in dict.fromkeys(source.path for source in in_order):
            sources = [source for source in self.earlier if source.path == old]
            stays = old.name != path.name and (old.name in self.coming or self.replacing is False)
            new = [] if stays else self._read_as(path, [(s.table, s.settings) for s in sources])
            if new and _is_later_export(path, new, old, sources):
                is_known = all(map(self._is_complete, new)) and not self._has_new_sheets(new, old)
                return is_known and self._take_over(old, path, sources)
        expecting = [
            (table, mapping)
            for table in COLUMNS
            for mapping in getattr(self.plan.params.tables, table).each_source()
            if any(names_file(pattern, path.name) for pattern in mapping.files)
        ]
        new = [] if self.replacing else self._read_as(path, expecting)
        if is_taken := bool(new) and all(s.parts or self._is_complete(s) for s in new):
            self.plan.copied.append(path)
        return is_taken

    def mappings_for(self, path: Path, table: str) -> list[Settings]:
        """List the mappings that a file may start from. Only its own keep their constants."""
        matching, others = list[Settings](), list[Settings]()
        for entry in self.entries[table]:
            names = entry.get("files") or [path.name]
            is_own = any(names_file(n, path.name) or _same_name(n, path.name) for n in names)
            shared = {k: v for k, v in entry.items() if k not in ("files", "sheets", "encoding")}
            if is_own:
                matching.append(shared)
            else:
                shared.pop("constants", None)
                others.append(shared)
        return matching + others

    def _take_over(self, old: Path, new: Path, sources: list[Source]) -> bool:
        tables = list(dict.fromkeys(source.table for source in sources))
        for table in tables:
            self._name_files(table)
        self._retire(old)
        for entry in (entry for table in tables for entry in self.entries[table]):
            patterns = entry["files"]
            names_old, names_new = (
                any(names_file(p, f.name) for p in patterns) for f in (old, new)
            )
            if names_old and not names_new:
                entry["files"] = (*self._still_needed(patterns, old.name), self._pattern(new.name))
        self.changed.update(tables)
        self.plan.copied.append(new)
        if old.name != new.name:
            note = message("{new} replaces {old}, with its mapping.", new=new.name, old=old.name)
            self.plan.notes.append(note)
        return True

    def _has_new_sheets(self, new: list[Source], old: Path) -> bool:
        """Tell whether a workbook has gained a sheet, such as a month's, that would go unread."""
        now, before = (
            {sheet.sheet for sheet in self.finder.every_sheet(path, new[0].settings)}
            for path in (new[0].path, old)
        )
        return bool(now - before - {source.sheet for source in new})

    def _is_complete(self, source: Source) -> bool:
        """Tell whether a source leaves nothing to ask."""
        needs_specialty = source.table == "availability" and not self.holds("doctors")
        return cell_errors(source, self.plan.params) == () and not lacking(source, needs_specialty)

    def add(self, path: Path, table: str, proposed: list[tuple[Source, Settings]]) -> None:
        """Enter a file's sources for a table, beside the earlier ones or in their place."""
        rivals = [s for s in self.earlier if s.table == table and s.path.name != path.name]
        gone = self._replaced(path, table, [source for source, _ in proposed], rivals)
        self._forget(table, path.name)
        for old in gone:
            self._forget(table, old.name)
            self.earlier = [s for s in self.earlier if (s.path, s.table) != (old, table)]
            if all(source.path != old for source in self.earlier):
                self._retire(old)
        self._name_files(table)
        pattern = self._pattern(path.name)
        self.entries[table] += [{"files": (pattern,)} | settings for _, settings in proposed]
        self.changed.add(table)
        if path not in self.plan.copied:
            self.plan.copied.append(path)

    def finish(self, day_aliases: dict[str, str]) -> ImportPlan:
        """Write the settings, and list the files that a new one of the same name displaces."""
        for path in self.plan.copied:
            if (old := self.folder / path.name) in self.present and not old.samefile(path):
                self._retire(old)
        params = self.plan.params
        tables = params.tables.model_dump()
        for table in self.changed:
            mapping = table_of_entries(self.entries[table], getattr(params.tables, table))
            tables[table] = self._without_needless_files(table, mapping).model_dump()
        aliases = params.aliases.model_dump()
        aliases["days"] |= day_aliases
        settings = params.model_dump() | {"tables": tables, "aliases": aliases}
        return replace(self.plan, params=validate_params(settings))

    def _read_as(self, path: Path, mappings: list[tuple[str, TableParams]]) -> list[Source]:
        """Read a file as some tables, each with a mapping. Empty unless every one fits."""
        new = []
        for table, mapping in dict.fromkeys(mappings):
            found: list[Source] = []
            with suppress(InputError):
                found = self.finder.in_file(path, table, mapping)
            if not found or not all(source.has_headings() for source in found):
                return []
            new += found
        return new

    def _replaced(
        self, path: Path, table: str, new: list[Source], rivals: list[Source]
    ) -> list[Path]:
        """Decide which of a table's earlier files a new one replaces."""
        olds = list(dict.fromkeys(source.path for source in rivals))
        if not olds or self.replacing is not None:
            return olds if self.replacing else []
        if later := [old for old in olds if _same_name(old.name, path.name)]:
            self.plan.notes.append(
                message("{new} replaces {old}.", new=path.name, old=later[0].name)
            )
            return later
        alike = [o for o in olds if _overlap(new, [s for s in rivals if s.path == o]) >= _MOSTLY]
        names = listing([old.name for old in alike or olds])
        question = message(
            "{new} holds {table}, as {old} does.", new=path.name, table=table, old=names
        )
        options = [message("join them"), message("replace {old}", old=names)]
        # Sites may number their boxes alike, so the same names prove nothing there.
        default = 1 if alike and table != "boxes" else 0
        if self.questions.choose(question, options, default):
            advice = message(
                "{new} replaces {old}. To join files instead, use --add.", new=path.name, old=names
            )
            self.plan.notes.append(advice)
            return alike or olds
        advice = message(
            "{new} is joined to {old}. To replace a file instead, use --replace.",
            new=path.name,
            old=names,
        )
        self.plan.notes.append(advice)
        return []

    def _pattern(self, name: str) -> str:
        staying = (path.name for path in self.present if path not in self.plan.retired)
        return lasting_pattern(name, [*staying, *self.coming], Path(name).suffix)

    def _forget(self, table: str, name: str) -> None:
        """Take a file out of a table's sources, with the patterns that match no other file."""
        self._name_files(table)
        for entry in self.entries[table]:
            entry["files"] = self._still_needed(entry["files"], name)
        self.entries[table] = [entry for entry in self.entries[table] if entry["files"]]

    def _still_needed(self, patterns: Sequence[str], leaving: str) -> tuple[str, ...]:
        """Keep the patterns of other files, spelling out those that match the leaving one."""
        staying = [path.name for path in self.present if path not in self.plan.retired]
        others = [n for n in (*staying, *(p.name for p in self.plan.copied)) if n != leaving]
        kept = []
        for pattern in patterns:
            matched = [name for name in others if names_file(pattern, name)]
            is_shared = names_file(pattern, leaving) and "{" not in pattern
            if is_shared:
                kept += matched
            elif matched:
                kept.append(pattern)
        return tuple(dict.fromkeys(kept))

    def _name_files(self, table: str) -> None:
        """Spell out the files that were found by their names, so that others can join."""
        found = tuple(
            dict.fromkeys(
                s.path.name for s in self.earlier if s.table == table and not s.settings.files
            )
        )
        for entry in self.entries[table]:
            entry["files"] = entry.get("files") or found
        self.entries[table] = [entry for entry in self.entries[table] if entry["files"]]

    def _retire(self, path: Path) -> None:
        self.earlier = [source for source in self.earlier if source.path != path]
        if path not in self.plan.retired:
            self.plan.retired.append(path)

    def _without_needless_files(self, table: str, mapping: TableParams) -> TableParams:
        """Drop `files` where it names one file that is found by its name anyway."""
        if (
            mapping.sources
            or mapping.sheets
            or len(mapping.files) != 1
            or getattr(self.plan.params.tables, table).files
        ):
            return mapping
        staying = (path for path in self.present if path not in self.plan.retired)
        for path in (*self.plan.copied, *staying):
            if names_file(mapping.files[0], path.name):
                plain = mapping.model_copy(update={"files": ()})
                names = [sheet.sheet for sheet in self.finder.every_sheet(path, mapping)]
                named = self.finder.table_named_by(path) if len(names) == 1 else None
                meanings = (
                    [named] if named else map(self.finder.reader.language.tables.meaning, names)
                )
                return plain if table in meanings else mapping
        return mapping


def _same_name(old: str, new: str) -> bool:
    return fold(undated(Path(old).stem)) == fold(undated(Path(new).stem))


def _is_later_export(path: Path, new: list[Source], old: Path, sources: list[Source]) -> bool:
    """Tell whether a file is a later export of an old one, by its name or else by its doctors."""
    if _same_name(old.name, path.name):
        return True
    stems = {re.sub(r"[\d\W_]", "", fold(file.stem)) for file in (old, path)}
    is_timetable = any(source.table == "availability" for source in sources)
    return len(stems) == 1 and is_timetable and _overlap(new, sources) >= 0.8


def _overlap(new: list[Source], old: list[Source]) -> float:
    """Give the share of the earlier sources' names that the new ones have too."""
    now, before = (
        {name for s in sources for name in SourceReading.of(s).names()} for sources in (new, old)
    )
    return len(now & before) / max(len(before), 1)
