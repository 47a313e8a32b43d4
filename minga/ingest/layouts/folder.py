"""Finds which files, or which sheets, hold each table: by the mapping, or else by their names."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from minga.errors import InputError, Problem
from minga.files import WORKBOOKS, file_error, read_bytes
from minga.ingest.columns import (
    COLUMNS,
    ONCE_IGNORED_TABLES,
    REQUIRED_TABLES,
    TABLE_NAMES,
    language_of,
)
from minga.ingest.findings import Findings
from minga.ingest.layouts.across_tables import reconcile
from minga.ingest.layouts.files import SPREADSHEETS, TEXT, FileReader, is_template_sheet, list_files
from minga.ingest.layouts.folder_problems import (
    given_twice,
    matches_nothing,
    missing_table,
    no_table,
    report_unread_sheets,
    same_export,
)
from minga.ingest.layouts.rooms import boxes_from_rooms
from minga.ingest.layouts.source import Source
from minga.ingest.layouts.text_table import TextTable, join_tables
from minga.ingest.mapping import first_match
from minga.ingest.readers import Grid
from minga.params import Params, TableParams, TablesParams
from minga.translation import message


def find_tables(
    folder: Path, params: Params, findings: Findings, replacements: Mapping[str, Path] | None = None
) -> dict[str, TextTable | None]:
    """Read as text each table that is in a folder or should be: None for one that cannot be read.

    `replacements` gives, for some tables, a file of any name to read in place of the folder's.
    """
    replacements = replacements or {}
    finder = SourceFinder(FileReader(language_of(params.aliases)), params.tables, findings)
    wanted = [table for table in COLUMNS if getattr(params.tables, table).read]
    sources = finder.in_folder(folder, [table for table in wanted if table not in replacements])
    for table, path in replacements.items():
        try:
            sources[table] = finder.in_replacement(path, table)
        except InputError as error:
            findings.errors.extend(error.problems)
            sources[table] = []
    # With no boxes table, or an empty one, the timetable's rooms are the boxes.
    boxes = sources.get("boxes")
    if no_boxes := boxes is None or (boxes and all(one.has_only_headings() for one in boxes)):
        sources.pop("boxes", None)
    texts = {table: _read(table, found, findings) for table, found in sources.items()}
    if no_boxes:
        rooms = boxes_from_rooms(texts["availability"], findings)
        texts["boxes"] = rooms or _read("boxes", boxes or [], findings)
        if not (rooms or boxes):
            findings.errors.append(missing_table("boxes", folder, list_files(folder)))
    reconcile(texts, findings)
    return texts


def _read(table: str, sources: list[Source], findings: Findings) -> TextTable | None:
    parts = []
    for source in sources:
        try:
            parts.append(source.read(findings))
        except InputError as error:
            findings.errors.extend(_advise_not_reading(table, error.problems))
    if not parts or len(parts) < len(sources):
        return None
    if table in REQUIRED_TABLES and not any(part.rows for part in parts) and not findings.errors:
        advice = message("has no rows left. Look at keep, drop and skip in params.yaml.")
        findings.errors.append(Problem(parts[0].source, advice))
        return None
    return join_tables(parts)


def _advise_not_reading(table: str, problems: tuple[Problem, ...]) -> list[Problem]:
    """Say how to set aside a file that a release passed over, and that is not this table."""
    *others, last = problems
    if table in ONCE_IGNORED_TABLES:
        advice = message(
            "If this file means something else to you, set it aside in params.yaml with "
            "`tables: {{{table}: {{read: false}}}}`.",
            table=table,
        )
        last = replace(last, message=last.message + " " + advice)
    return [*others, last]


@dataclass
class SourceFinder:
    """Tells which table each file and sheet holds."""

    reader: FileReader
    settings: TablesParams
    findings: Findings
    keeps_faulty: bool = False
    """Whether to give a table's sources even where one is missing, or it is given twice."""
    _claimed: set[tuple[Path, str | None]] = field(default_factory=set)
    """The sheets that a mapping has taken or passed over. None stands for a whole file."""
    unread: list[tuple[Problem, Grid | None]] = field(default_factory=list)
    """The files and sheets that hold no table, each with the warning that says so."""

    def in_folder(self, folder: Path, tables: list[str]) -> dict[str, list[Source]]:
        """Find the sources of some tables: none where one is missing, unreadable or given twice."""
        paths = list_files(folder)
        found = {}
        for table in COLUMNS:
            if mappings := [m for m in self._mappings(table) if m.files or m.sheets]:
                finder = self if table in tables else replace(self, findings=Findings())
                found[table] = finder._by_mapping(table, mappings, paths)
        for table, sources in self._by_name(paths, tables).items():
            if table in found and not (found[table] and sources):
                found[table] = []
            else:
                found[table] = [*found.get(table, ()), *sources]
        if "availability" in tables and "availability" not in found:
            found["availability"] = []
            self.findings.errors.append(missing_table("availability", folder, paths))
        report_unread_sheets(self.unread, found.get("availability", []), self.findings)
        return {table: sources for table, sources in found.items() if table in tables}

    def in_replacement(self, path: Path, table: str) -> list[Source]:
        """Read a file of any name as a table, through a mapping that fits it. Raises InputError."""
        read_bytes(path)  # Raises if the file is missing.
        quiet = replace(self, findings=Findings(), _claimed=set())  # Warn of no other sheet.
        mappings = sorted(self._mappings(table), key=lambda mapping: _named(mapping, path) is None)
        advice = message(
            "holds no {table} table. Name a .csv or .xlsx file that does.", table=table
        )
        holds_none, tried = file_error(path, advice), []
        if path.suffix.lower() not in SPREADSHEETS:
            raise holds_none
        for mapping in (*mappings, TableParams()):
            tried.append(sources := quiet.in_file(path, table, mapping))
            if sources and all(source.has_headings() for source in sources):
                return sources
        if not any(tried):
            raise holds_none
        return next(filter(None, tried))

    def in_file(self, path: Path, table: str, mapping: TableParams) -> list[Source]:
        """Find a file's sources under one mapping, whatever its name. Raises InputError."""
        return self._in_file(path, table, mapping, _named(mapping, path) or {})

    def every_sheet(self, path: Path, mapping: TableParams) -> list[Source]:
        """List a file's sheets, each taken for now to hold availability. Raises InputError."""
        sheets, table = self._sheets(path, None, mapping), REQUIRED_TABLES[0]
        return [self._source(path, name, sheets, table, mapping, {}) for name in sheets]

    def _mappings(self, table: str) -> tuple[TableParams, ...]:
        settings: TableParams = getattr(self.settings, table)
        return settings.each_source()

    def _by_mapping(
        self, table: str, mappings: list[TableParams], paths: list[Path]
    ) -> list[Source]:
        """Find the sources that a table's `files` and `sheets` name."""
        sources, errors = [], list[Problem]()
        for mapping in mappings:
            found, faults = [], len(errors)
            for path in paths:
                if (parts := _named(mapping, path)) is not None and self._may_hold(
                    path, table, mapping
                ):
                    try:
                        found += self._in_file(path, table, mapping, parts)
                    except InputError as error:
                        errors += error.problems
                        self._claimed.add((path, None))
            if len(errors) == faults:
                errors += self._unmatched(table, mapping, paths, found)
            sources += found
        self.findings.errors.extend(errors)
        self.findings.warnings.extend(same_export(sources))
        return [] if errors and not self.keeps_faulty else sources

    def _may_hold(self, path: Path, table: str, mapping: TableParams) -> bool:
        """With no `files`, sheets are sought in every workbook but those of other tables."""
        return bool(mapping.files) or self.table_named_by(path) in (None, table)

    def _in_file(
        self, path: Path, table: str, mapping: TableParams, parts: Mapping[str, str]
    ) -> list[Source]:
        """Take the sheets that `sheets` names, or else the one that holds the table."""
        sheets = self._sheets(path, table, mapping)
        named = {name: first_match(mapping.sheets, name) if name else {} for name in sheets}
        sources = [
            self._source(path, name, sheets, table, mapping, {**parts, **(named[name] or {})})
            for name in sheets
            if named[name] is not None or not mapping.sheets
        ]
        meaning = self.reader.language.tables.meaning
        if not mapping.sheets and len(sources) > 1:
            sources = (
                [source for source in sources if meaning(source.sheet) == table]
                or [s for s in sources if not meaning(s.sheet) and s.has_headings()]
                or sources[:1]
            )
            if sources[1:]:
                raise InputError(given_twice(table, sources))
        elif len(sources) > 1:  # A pattern leaves the sheets that are named for other tables.
            sources = [
                s for s in sources if meaning(s.sheet) in (None, table) or s.sheet in mapping.sheets
            ]
        self._claimed.update((path, s.sheet if len(sheets) > 1 else None) for s in sources)
        return sources

    def _sheets(self, path: Path, table: str | None, mapping: TableParams) -> dict[str, Grid]:
        """Read a file's sheets, less the template's, and hidden ones where they are skipped."""
        sheets = self.reader.sheets(path, table, mapping.encoding)
        if "hidden" in mapping.skip:
            for name in (name for name, grid in sheets.items() if grid.marks.hidden_sheet):
                self._claimed.add((path, name))
                note = message("this sheet is hidden, and was left out.")
                self.findings.account.notes.append(Problem(_sheet_name(path, name), note))
        return {
            name: grid
            for name, grid in sheets.items()
            if not (grid.marks.hidden_sheet and "hidden" in mapping.skip)
            and (not is_template_sheet(name) or name in mapping.sheets)
        }

    def _source(
        self,
        path: Path,
        sheet: str,
        sheets: Mapping[str, Grid],
        table: str,
        mapping: TableParams,
        parts: Mapping[str, str],
    ) -> Source:
        alone = len(sheets) <= 1 and (mapping.files or self.table_named_by(path) or not sheet)
        name = path.name if alone else _sheet_name(path, sheet)
        grid = replace(sheets.get(sheet) or Grid("", []), source=name)
        return Source(path, sheet, grid, table, self.reader.language, mapping, parts)

    def _unmatched(
        self, table: str, mapping: TableParams, paths: list[Path], found: list[Source]
    ) -> Iterator[Problem]:
        """Refuse a pattern that matches nothing: a renamed file would lose its hours."""
        files = [path for path in paths if _named(mapping, path) is not None]
        for pattern in mapping.files:
            if not any(_named(TableParams(files=(pattern,)), path) is not None for path in files):
                yield matches_nothing(table, "files", pattern, [path.name for path in paths])
        workbooks = [path for path in files if path.suffix.lower() in WORKBOOKS]
        if mapping.sheets and mapping.files and not workbooks:
            return
        for pattern in mapping.sheets:
            if all(first_match([pattern], source.sheet) is None for source in found):
                names = [
                    name for path in workbooks for name in self.reader.sheets(path, None, None)
                ]
                yield matches_nothing(table, "sheets", pattern, names)
        if not mapping.sheets:
            for path in (path for path in files if all(s.path != path for s in found)):
                yield Problem(path.name, message("has no sheet to read."))

    def _by_name(self, paths: list[Path], tables: list[str]) -> dict[str, list[Source]]:
        """Find the one file or sheet that is named for each table, among those with no mapping."""
        found: dict[str, list[list[Source]]] = {}
        for path in paths:
            file_table = self.table_named_by(path)
            if (path, None) in self._claimed or (
                file_table and file_table not in tables and path.suffix.lower() in TEXT
            ):
                continue
            try:
                for sources in self._named_in(path, file_table):
                    found.setdefault(sources[0].table, []).append(sources)
            except InputError as error:
                if file_table is None or file_table in tables:
                    self.findings.errors.extend(error.problems)
                for table in [file_table] if file_table else TABLE_NAMES.words:
                    found.setdefault(table, [])
        for table, places in found.items():
            if len(places) > 1:  # The unused sheets of a template leave room for other files.
                unused = [
                    p for p in places if p[0].name != p[0].path.name and p[0].has_only_headings()
                ]
                places[:] = [place for place in places if place not in unused] or places[:1]
            if places[1:] and table in tables:
                self.findings.errors.extend(given_twice(table, [place[0] for place in places]))
        return {
            table: [*chain(*places)] if len(places) == 1 or self.keeps_faulty else []
            for table, places in found.items()
        }

    def table_named_by(self, path: Path) -> str | None:
        """Find the table in a file's name. Windows hides extensions, so boxes.csv.csv is common."""
        stem = Path(path.stem)
        return self.reader.language.tables.meaning(
            stem.stem if stem.suffix.lower() in TEXT + WORKBOOKS else path.stem
        )

    def _named_in(self, path: Path, file_table: str | None) -> Iterator[list[Source]]:
        """Know each sheet by its name, or by its file's name if it has that table's headings.

        `file_table` is what the file's name gives. A sheet is one source for each mapping.
        """
        if path.suffix.lower() not in (SPREADSHEETS if file_table else WORKBOOKS):
            self._pass_over(no_table(path.name, path.stem, path), path, "")
            return
        sheets = self._sheets(
            path, file_table, self._mappings(file_table)[0] if file_table else TableParams()
        )

        def sources(sheet: str, table: str) -> list[Source]:
            unnamed = (m for m in self._mappings(table) if not (m.files or m.sheets))
            return [self._source(path, sheet, sheets, table, mapping, {}) for mapping in unnamed]

        free = [name for name in sheets if (path, name) not in self._claimed]
        tables: dict[str, str | None] = {next(iter(sheets), ""): file_table}
        if not file_table or len(sheets) > 1:
            tables = {
                name: self.reader.language.tables.meaning(name)
                or (
                    file_table
                    if file_table and any(s.has_headings() for s in sources(name, file_table))
                    else None
                )
                for name in free
            }
            if file_table and not any(tables.values()) and len(free) == len(sheets):
                tables[free[0]] = file_table
        for name, table in tables.items():
            place = _sheet_name(path, name) if name else path.name
            if not table:
                self._pass_over(no_table(place, name, path), path, name)
            elif found := sources(name, table):
                if not (found[0].grid.marks.hidden_sheet and "hidden" in found[0].settings.skip):
                    yield found
            elif len(sheets.get(name, Grid("", [])).rows) > 1:
                advice = message("was not read, since tables.{table} names others.", table=table)
                self.findings.warnings.append(Problem(place, advice))

    def _pass_over(self, problem: Problem, path: Path, sheet: str) -> None:
        """Note a file or a sheet that is not read, with its cells if they can be read."""
        grid = None
        if sheet or path.suffix.lower() in (".csv", ".tsv"):
            with suppress(InputError):
                grid = self.reader.sheets(path, None, None).get(sheet)
        self.unread.append((problem, grid))


def _named(mapping: TableParams, path: Path) -> dict[str, str] | None:
    """Match a file's name with `files`, with or without its extension, and give the parts kept."""
    if not mapping.files:
        return {} if path.suffix.lower() in WORKBOOKS else None
    if path.suffix.lower() not in SPREADSHEETS:
        return None
    parts = first_match(mapping.files, path.stem)
    return first_match(mapping.files, path.name) if parts is None else parts


def _sheet_name(path: Path, sheet: str) -> str:
    return message("{file}, sheet {sheet}", file=path.name, sheet=sheet)
