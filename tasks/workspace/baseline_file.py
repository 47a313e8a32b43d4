"""The baseline's file: the input that turns a run into a repair of an earlier plan.

Published plans hold this file, so every later version must read its formats.
"""

import json

from pydantic import TypeAdapter

from minga.domain import Baseline
from minga.errors import InputError, Problem
from minga.tasks.workspace import paths
from minga.translation import message, restore_messages, store_messages

FORMAT = 1
_SHAPE: TypeAdapter[Baseline | None] = TypeAdapter(Baseline | None)
_ADVICE = message("Run `minga replan` to write it again, or `minga plan` to drop it.")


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
    raise InputError([Problem(str(paths.BASELINE), fault + " " + _ADVICE)])
