"""inputs.dvc, which makes the tables and the baseline travel with `dvc push` and `dvc pull`.

It stands at the workspace's top, since DVC does not look into data/, which git ignores.
"""

import logging
import shutil
from functools import cache
from pathlib import Path

from ruamel.yaml.error import YAMLError

from minga.errors import UsageError
from minga.files import parse_yaml, replace_folder, write_atomically
from minga.tasks.dvc.internals import Repository, is_listing
from minga.tasks.git import Git, find_git
from minga.tasks.workspace import is_junk, paths
from minga.translation import message

log = logging.getLogger(__name__)

_BLANK = f"""\
# Minga keeps this up to date. It puts the tables under DVC, and they stay out of git.
outs:
- path: {paths.RAW}
  hash: md5
- path: {paths.BASELINE.parent}
  hash: md5
"""
_LATEST = paths.SAVED / "latest-tables"


def create_inputs_file(root: Path) -> None:
    """Write an inputs.dvc without hashes if there is none, unless the tables are kept otherwise."""
    if not (root / paths.INPUTS).exists() and (root / paths.RAW).is_dir() and _is_wanted(root):
        write_atomically(root / paths.INPUTS, _BLANK)
    if (root / paths.INPUTS).exists():  # DVC has no optional outputs, but takes an empty folder.
        (root / paths.BASELINE.parent).mkdir(parents=True, exist_ok=True)


def require_tables(root: Path) -> None:
    """Raise UsageError in a clone whose tables have not been fetched."""
    if not (root / paths.RAW).exists() and (root / "published").is_dir():
        raise UsageError(
            message(
                "This clone has no tables in {raw} yet. Run `dvc pull`, or `minga restore NAME` "
                "for those of a published plan.",
                raw=paths.RAW,
            )
        )


def track_inputs(repo: Repository, even_if_behind: bool = False) -> None:
    """Copy the tables and the baseline to DVC's cache, and put their hashes in inputs.dvc.

    After a `git pull` without a `dvc pull`, that would drop a colleague's tables. So it warns
    instead, unless `even_if_behind`.
    """
    root = repo.root
    if not (root / paths.INPUTS).exists() or not (inputs := repo.inputs()).is_stale():
        return
    recorded = _tables_in((root / paths.INPUTS).read_bytes())
    present = inputs.present_hashes()[str(paths.RAW)]
    if present != recorded:
        git = find_git(root)
        if git and not even_if_behind and _is_behind(git, present):
            _warn_once(root, present)
            return
        _keep_latest(root)
    inputs.record()


def has_uncommitted_tables(root: Path) -> bool:
    """Whether inputs.dvc points to other tables than it does in the current commit."""
    git, file = find_git(root), root / paths.INPUTS
    if not (git and file.exists()):
        return False
    return _tables_in(file.read_bytes()) != _tables_in(git.read("HEAD", paths.INPUTS))


def recorded_folders(content: bytes | None) -> dict[str, str]:
    """Read a .dvc file or a dvc.lock: the hash of each folder under data/, by its path."""
    try:
        document = parse_yaml((content or b"{}").decode())
        stages = document.get("stages", {"": document}).values()
        hashes = {out["path"]: out.get("md5", "") for s in stages for out in s.get("outs", ())}
    except (YAMLError, ValueError, AttributeError, KeyError, TypeError):
        return {}
    return {
        path: md5
        for path, md5 in hashes.items()
        if is_listing(md5) and path.startswith(f"{paths.DATA}/") and ".." not in path
    }


def _tables_in(content: bytes | None) -> str | None:
    return recorded_folders(content).get(str(paths.RAW))


def _is_wanted(root: Path) -> bool:
    """Whether to track the tables: not if git or another .dvc file does, or they are a link."""
    if paths.is_checkout(root) or (root / paths.RAW).is_symlink():
        return False
    if any(root.glob("data/raw.dvc")) or any(root.glob("data/raw/*.dvc")):
        return False
    git = find_git(root)
    return not (git and git.ask("ls-files", "--", str(paths.RAW), str(paths.BASELINE)))


def _is_behind(git: Git, present: str) -> bool:
    """Whether inputs.dvc is the current commit's, and the tables are an earlier commit's."""
    earlier = ("log", "-1", "--full-history", "--format=%h", f"-S{present}", "--")
    return not has_uncommitted_tables(git.root) and bool(git.ask(*earlier, str(paths.INPUTS)))


@cache
def _warn_once(root: Path, tables: str) -> None:
    log.warning(
        message(
            "Warning: {raw} holds the tables of an earlier commit. If you have pulled a "
            "colleague's plan, run `dvc pull` to get its tables, and plan again.",
            raw=paths.RAW,
        )
    )


def _keep_latest(root: Path) -> None:
    """Copy the tables aside. Once they are cached, `dvc checkout` replaces them without asking."""
    new = root / paths.WORK / _LATEST.name
    shutil.rmtree(new, ignore_errors=True)
    shutil.copytree(root / paths.RAW, new, copy_function=shutil.copyfile, ignore=_unread)
    new.chmod(new.stat().st_mode | 0o700)
    replace_folder(root / _LATEST, new)


def _unread(folder: str, names: list[str]) -> list[str]:
    return [name for name in names if is_junk(Path(name))]
