"""`minga init DIR [--empty]`"""

import shutil
from pathlib import Path

from minga.errors import UsageError
from minga.files import write_csv
from minga.flows.language import say
from minga.tasks.dvc import create_inputs_file, update_dvc_file
from minga.tasks.git import Git, GitError, find_git, set_up_clone
from minga.tasks.workspace import paths
from minga.translation import message

_FLOWS = Path(__file__).resolve().parents[2]
_WORKBOOK = "hospital.xlsx"
_SETTINGS = {
    # A link to the cache would make the tables read-only.
    ".dvc/config": '[cache]\n    type = "reflink,copy"\n'
    "[core]\n    analytics = false\n    check_update = false\n",
    ".dvc/.gitignore": "/config.local\n/tmp\n/cache\n",
    ".dvcignore": "~$*\n.~lock.*\n.DS_Store\nThumbs.db\ndesktop.ini\n/data/.work\n",
    ".gitignore": "# Staff data stays out of git.\n/data/\n/templates/\n/dvc_plots/\n",
    ".gitattributes": "# DVC hashes these bytes.\n/params.yaml -text\n/metrics/** -text\n",
}


def run(folder: Path, directory: Path, empty: bool) -> None:
    """Make a workspace, with the synthetic sample or with empty templates."""
    root = folder / directory
    if root.exists() and (not root.is_dir() or any(path.name != ".git" for path in root.iterdir())):
        raise UsageError(
            message(
                "{directory} already exists, and is not an empty folder. Name a new one.",
                directory=directory,
            )
        )
    set_up_clone(_make_repository(root))
    # Older workspaces lack `moves.start`, so its default stays blank. New ones opt in.
    settings = (_starter() / paths.PARAMS).read_bytes()
    (root / paths.PARAMS).write_bytes(settings.replace(b"start: blank", b"start: auto ", 1))
    update_dvc_file(root)
    (root / paths.RAW).mkdir(parents=True)
    create_inputs_file(root)
    if empty:
        _write_templates(root / "templates")
        say(message("Made an empty workspace in {directory}.", directory=directory))
        say(
            message(
                "Fill in its templates/{workbook}, or the CSV files beside that.",
                workbook=_WORKBOOK,
            )
        )
        say(
            message(
                "Save what you filled in to its {raw}, then run `minga check` there.", raw=paths.RAW
            )
        )
    else:
        for table in (_starter() / paths.RAW).glob("*.csv"):
            shutil.copyfile(table, root / paths.RAW / table.name)
        say(
            message(
                "Made a workspace in {directory}, with a synthetic sample hospital in {raw}.",
                directory=directory,
                raw=paths.RAW,
            )
        )
        say(message("Run `minga plan` there."))


def sample_files(root: Path) -> list[Path]:
    """List a workspace's tables if they are the synthetic sample, whole and unchanged."""
    sample = sorted((_starter() / paths.RAW).glob("*.csv"))
    copies = [root / paths.RAW / table.name for table in sample]
    pairs = zip(sample, copies, strict=True)
    is_sample = all(b.is_file() and a.read_bytes() == b.read_bytes() for a, b in pairs)
    return copies if is_sample and root != _starter() else []


def _starter() -> Path:
    """Find the sample and the settings: in the wheel, or for an editable install the checkout."""
    return _FLOWS / "starter" if (_FLOWS / "starter").is_dir() else _FLOWS.parent


def _make_repository(root: Path) -> Git:
    """Start a git repository, unless the workspace is in one that does not ignore its folder."""
    if shutil.which("git") is None:
        raise UsageError(
            message("A workspace is a git repository, and git was not found. Install git.")
        )
    (root / ".dvc").mkdir(parents=True)
    for name, text in _SETTINGS.items():
        (root / name).write_bytes(text.encode())
    around = find_git(root)
    if around and not (around.prefix and around.ask("check-ignore", str(paths.PIPELINE))):
        if around.prefix:
            say(
                message(
                    "The workspace is a folder of the git repository at {top}.",
                    top=around.text("rev-parse", "--show-toplevel"),
                )
            )
        return around
    if around:
        say(message("The git repository around it ignores this folder, so it gets its own."))
    try:
        Git(root).run("init", "--quiet")
    except GitError as error:
        raise UsageError(
            message("git could not make the workspace: {cause}", cause=error)
        ) from error
    return Git(root)


def _write_templates(folder: Path) -> None:
    from minga.ingest import COLUMNS  # Slow to import, and the sample does without it.
    from minga.ingest.template import write_template

    folder.mkdir()
    write_template(folder / _WORKBOOK)
    for table, columns in COLUMNS.items():
        write_csv(folder / f"{table}.csv", list(columns), [])
