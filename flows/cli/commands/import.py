"""`minga import FILE… [--table TABLE] [--add | --replace]`"""

import sys
from collections.abc import Sequence
from pathlib import Path

from minga.errors import UsageError
from minga.files import write_atomically
from minga.flows.cli.commands import check
from minga.flows.cli.commands.init import sample_files
from minga.flows.cli.questions import terminal_questions
from minga.flows.language import say
from minga.ingest import COLUMNS
from minga.ingest.importing import ImportPlan, changed_lines, edit_params, plan_import
from minga.params import Params, read_params
from minga.tasks.workspace import is_junk, paths, require_workspace, rewrite_settings, unused_place
from minga.translation import as_message, join, listing, message

REPLACED = paths.DATA / "replaced"


def run(folder: Path, files: list[Path], table: str | None, replacing: bool | None) -> None:
    """Copy files in, write their mapping, and check. Nothing changes until the questions end."""
    require_workspace(folder, str(paths.PARAMS))
    sources = list(dict.fromkeys((folder / file).parent.resolve() / file.name for file in files))
    _require_usable(sources, table)
    params, raw = read_params(folder / paths.PARAMS), folder / paths.RAW
    raw.mkdir(parents=True, exist_ok=True)
    sample = [] if replacing is False else sample_files(folder)
    plan = plan_import(sources, raw, params, terminal_questions(), table, replacing, sample)
    if plan.copied:
        _carry_out(folder, plan, params)
    if plan.missing:
        cure = message(
            "Run this again on a terminal to be asked, or add the lines to params.yaml yourself."
        )
        say(join("\n", (*map(as_message, plan.missing), cure)), file=sys.stderr, flush=True)
    if not plan.copied:
        raise UsageError(message("Nothing was imported."))
    say("", flush=True)
    check.run(folder)
    if plan.missing:
        raise UsageError(message("The import is not complete: see above."))


def _require_usable(files: Sequence[Path], table: str | None) -> None:
    if table and table not in COLUMNS:
        raise UsageError(message("The tables are {tables}.", tables=", ".join(COLUMNS)))
    for file in files:
        if not file.is_file():
            raise UsageError(message("{file} is not a file.", file=file))
        if is_junk(file):
            raise UsageError(message("{file} is a hidden file or a lock file.", file=file))
        if sum(other.name.lower() == file.name.lower() for other in files) > 1:
            raise UsageError(message("Two files are called {name}. Rename one.", name=file.name))


def _carry_out(root: Path, plan: ImportPlan, before: Params) -> None:
    """Copy the files in and write the settings. What they replace is first copied aside."""
    contents = {root / paths.RAW / path.name: path.read_bytes() for path in plan.copied}
    file = root / paths.PARAMS
    text = edit_params(file.read_bytes().decode("utf-8-sig"), plan.params)
    for note in plan.notes:
        say(note)
    if going := [old for old in plan.retired if old.read_bytes() != contents.get(old)]:
        kept = unused_place(root, REPLACED)
        (root / kept).mkdir(parents=True)
        for old in (*going, root / paths.PARAMS):
            write_atomically(root / kept / old.name, old.read_bytes())
        names = listing([old.name for old in going])
        say(message("Moved {files} to {folder}.", files=names, folder=kept))
    for target, content in contents.items():
        if not target.is_file() or target.read_bytes() != content:
            write_atomically(target, content)
            say(message("Copied {file} to {folder}.", file=target.name, folder=paths.RAW))
    if plan.params != before:
        rewrite_settings(file, text)
        say(message("params.yaml now says:") + "\n" + changed_lines(before, plan.params))
    for old in going:
        if old not in contents:
            old.unlink()
