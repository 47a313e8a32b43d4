"""The previous plan's file: the tracked input that holds the effective date, and the past."""

import shutil
from pathlib import Path

from minga.domain import PreviousPlan
from minga.errors import InputError, Problem
from minga.pipeline import outputs
from minga.tasks.workspace import paths
from minga.tasks.workspace.baseline_file import REWRITE_ADVICE
from minga.tasks.workspace.context import encode_value, read_value
from minga.translation import message


def encode_previous(previous: PreviousPlan) -> bytes:
    """Return the content of the file."""
    return encode_value(outputs.PREVIOUS.kind, previous)


def stored_previous(file: Path) -> PreviousPlan | None:
    """Read the file, if it is there. Raises InputError if it is damaged."""
    try:
        previous: PreviousPlan | None = read_value(file, outputs.PREVIOUS.kind)
    except FileNotFoundError:
        return None
    except (ValueError, KeyError, TypeError):
        problem = Problem(str(paths.PREVIOUS), message("is damaged.") + " " + REWRITE_ADVICE)
        raise InputError([problem]) from None
    return previous


def previous_beside(plan: Path) -> Path:
    """Return where the file is for a plan's folder: the workspace's own, or a copy of it."""
    return plan.parent / paths.PREVIOUS.relative_to(paths.DATA)


def keep_previous(root: Path, folder: Path) -> None:
    """Copy the file beside a copy of the current plan, so that its diary can be verified."""
    if (root / paths.PREVIOUS).exists():
        target = previous_beside(folder / paths.PLAN.name)
        target.parent.mkdir()
        shutil.copyfile(root / paths.PREVIOUS, target)
