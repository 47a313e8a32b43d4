"""The baseline's file: the tracked input that says what a run starts from, and to what end.

Published plans hold this file, so every later version must read its formats.
"""

import json
import shlex
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter

from minga.domain import Baseline
from minga.errors import InputError, Problem
from minga.tasks.workspace import paths
from minga.translation import message, restore_messages, store_messages

FORMAT = 1
_SHAPE: TypeAdapter[Baseline | None] = TypeAdapter(Baseline | None)
REWRITE_ADVICE = message("Run `minga replan` to write it again, or `minga plan` to drop it.")


def encode_baseline(baseline: Baseline | None) -> bytes:
    """Return the content of a baseline's file."""
    stored = {"format": FORMAT, "baseline": _SHAPE.dump_python(baseline, mode="json")}
    if messages := store_messages(baseline):
        stored["messages"] = messages
    return f"{json.dumps(stored, ensure_ascii=False, indent=1)}\n".encode()


def decode_baseline(content: bytes) -> Baseline | None:
    """Read a baseline's file. Raises InputError if it is damaged, or in an unknown format."""
    fault = message("is damaged.")
    try:
        stored = json.loads(content)
        if stored["format"] == FORMAT:
            baseline = _SHAPE.validate_python(stored["baseline"])
            return restore_messages(baseline, stored.get("messages", {}))
        fault = message(
            "is in format {format}, which this version of Minga cannot read.",
            format=stored["format"],
        )
    except (ValueError, KeyError, TypeError):
        pass
    raise InputError([Problem(str(paths.BASELINE), fault + " " + REWRITE_ADVICE)])


def stored_baseline(root: Path) -> Baseline | None:
    """Read the baseline of a workspace's current plan. None if it has none, or a damaged one."""
    try:
        return decode_baseline((root / paths.BASELINE).read_bytes())
    except (FileNotFoundError, InputError):
        return None


def command_for(root: Path) -> str:
    """Name the command that brings the current plan up to date, from where it started."""
    command = _command_from(stored_baseline(root))
    with suppress(OSError, ValueError, KeyError, TypeError):
        if effective := json.loads((root / paths.PREVIOUS).read_bytes())["value"]["effective"]:
            command += f" --effective {effective}"
    return command


def _command_from(baseline: Baseline | None) -> str:
    if baseline is None:
        return "minga plan"
    if baseline.use == "keep":
        return "minga replan"
    flag = {
        "publication": f" --from {shlex.quote(baseline.name)}",
        "plan": " --from-plan",
        "tables": " --from-tables",
    }[baseline.source]
    if baseline.use == "improve":
        return f"minga plan{flag}"
    return "minga replan" if baseline.source == "publication" else f"minga replan{flag}"
