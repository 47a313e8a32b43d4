"""Writes Minga's stages into dvc.yaml, and leaves the rest of the file as it is."""

import io
import logging
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError

from minga.errors import InputError, Problem
from minga.files import parse_yaml, write_atomically
from minga.tasks.steps import PREPARE, STEPS, Step
from minga.tasks.workspace import paths
from minga.translation import message

log = logging.getLogger(__name__)

_COMMAND = "minga stage"
_BLANK = f"""\
# Minga keeps the stages that run `{_COMMAND}` up to date. Stages that you add are left alone.
stages:
"""
_PLOTS = {
    paths.OCCUPANCY_PLOT: ("Share of boxes in use", "simple", "time", "occupancy"),
    paths.MATCH_PLOT: ("Hours a week, by match", "bar_horizontal", "hours", "match"),
}


def update_dvc_file(root: Path) -> None:
    """Bring Minga's stages in dvc.yaml up to date. Raises InputError if it cannot."""
    path = root / paths.PIPELINE
    text = _read(path)
    stages = parse_yaml(text).get("stages") or {}
    in_checkout = paths.is_checkout(root)
    wanted = {name: _entry(step, in_checkout) for name, step in STEPS.items()}
    before: Any = stages.get(PREPARE.name)
    optional = [str(paths.BASELINE), str(paths.PREVIOUS)]  # DVC has no optional dependencies.
    listed = [dep for dep in optional if _is_ours(before) and dep in (before.get("deps") or ())]
    present = [dep for dep in optional if (root / dep).exists()]
    wanted[PREPARE.name]["deps"] += present
    ours = {name: entry for name, entry in stages.items() if _is_ours(entry)}
    if ours == wanted:
        return
    if taken := [name for name in wanted if name in stages and name not in ours]:
        raise _refusal(
            message("Minga needs the stage name {taken}. Rename your stage.", taken=taken[0])
        )
    changed = {name: entry for name, entry in wanted.items() if entry != ours.get(name)}
    write_atomically(path, _edited(text, changed, ours.keys() - wanted.keys()))
    if ours and listed == present:
        log.warning(
            message("Brought Minga's stages in {pipeline} up to date.", pipeline=paths.PIPELINE)
        )


def _edited(text: str, changed: dict[str, Any], dropped: Iterable[str]) -> str:
    """Change and drop stages, and keep the text's comments and layout."""
    yaml, edited = YAML(pure=True), io.StringIO()
    yaml.preserve_quotes = True
    yaml.width = 4096
    document = yaml.load(text)
    stages = document["stages"] = document.get("stages") or {}
    for name in dropped:
        del stages[name]
    stages.update(changed)
    yaml.dump(document, edited)
    return edited.getvalue()


def _read(path: Path) -> str:
    """Return the file's text, or a blank pipeline's. Raises InputError unless it lists stages."""
    try:
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        document = parse_yaml(text)
    except (YAMLError, ValueError) as error:
        cause = getattr(error, "problem", None) or error
        raise _refusal(
            message("is not valid YAML: {cause}. Mend it, or delete it.", cause=cause)
        ) from error
    if not document:
        return _BLANK
    if not isinstance(document, dict) or not isinstance(document.get("stages") or {}, dict):
        raise _refusal(message("does not list stages by name. Mend it, or delete it."))
    return text


def _refusal(message: str) -> InputError:
    return InputError([Problem(str(paths.PIPELINE), message)])


def _is_ours(entry: object) -> bool:
    return isinstance(entry, dict) and f"{_COMMAND} " in str(entry.get("cmd"))


def _entry(step: Step, in_checkout: bool) -> dict[str, Any]:
    """Make a step's entry. In Minga's checkout it also watches the source, and looks in .venv."""
    search = 'env PATH="$PATH:.venv/bin" ' if in_checkout else ""
    deps = [str(dep) for dep in step.deps]
    entry: dict[str, Any] = {
        "desc": step.purpose,
        "cmd": f"{search}{_COMMAND} {step.name}",
        "deps": deps,
    }
    if step is PREPARE:
        deps += paths.SOURCES if in_checkout else ()
    else:
        deps.append(str(paths.fingerprint_of(step.name)))
        entry["params"] = [{str(paths.RESOLVED_PARAMS): list(step.params)}]
    # DVC neither deletes a persistent output before a run, nor restores it from an earlier run.
    persist = step is PREPARE or bool(step.delivers)
    entry["outs"] = [{str(out): {"persist": True}} if persist else str(out) for out in step.outs]
    if step.delivers:
        in_git = {"cache": False, "persist": True}
        entry["metrics"] = [{str(paths.METRICS): dict(in_git)}]
        entry["plots"] = [
            {str(path): in_git | dict(zip(("title", "template", "x", "y"), plot, strict=True))}
            for path, plot in _PLOTS.items()
        ]
    return entry
