"""The stages' outputs as files in a workspace."""

import json
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter

from minga.domain import Diary, Interruptions
from minga.errors import UsageError
from minga.params import Params, read_params
from minga.pipeline import Output, StageContext, outputs
from minga.tasks.workspace import paths
from minga.tasks.workspace.baseline_file import decode_baseline
from minga.translation import message, restore_messages, store_messages

FORMAT = 1
Content = TypeVar("Content")


class WorkspaceContext(StageContext):
    """Reads from a workspace, and writes at the same paths in a scratch folder, if it has one."""

    def __init__(self, root: Path, scratch: Path | None = None) -> None:
        self.root = root
        self._scratch = scratch or root
        self._loaded: dict[Output[Any], object] = {}

    @cached_property
    def params(self) -> Params:
        """The settings as the `prepare` step resolved them."""
        return read_params(self.root / paths.RESOLVED_PARAMS)

    @property
    def diary(self) -> Diary | None:
        """The stored diary. The first release stored none."""
        return self.load(outputs.DIARY) if (self.root / paths.DIARY).exists() else None

    @property
    def interruptions(self) -> Interruptions:
        """The stored absences and closures. The first release stored none."""
        is_stored = (self.root / paths.INTERRUPTIONS).exists()
        return self.load(outputs.INTERRUPTIONS) if is_stored else Interruptions()

    def load(self, output: Output[Content]) -> Content:
        """Read a stored value, once. Raises UsageError if its format is another version's."""
        if output not in self._loaded:
            self._loaded[output] = self._read(output)
        return cast(Content, self._loaded[output])

    def save(self, output: Output[Content], value: Content) -> None:
        """Store a value as JSON."""
        write_value(self.scratch_path(paths.place_of(output)), output.kind, value)

    def path_for(self, output: Output[Path]) -> Path:
        """Return the path at which to write a file or a folder."""
        return self.scratch_path(paths.place_of(output))

    def scratch_path(self, place: PurePosixPath) -> Path:
        """Return where to write what will be at `place` once the step has succeeded."""
        target = self._scratch / place
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    def _read(self, output: Output[Any]) -> object:
        place = paths.place_of(output)
        if output.kind is Path:
            return self.root / place
        if output == outputs.BASELINE:
            return decode_baseline((self.root / place).read_bytes())
        return read_value(self.root / place, output.kind, str(place))


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def read_value(path: Path, kind: Any, name: str = "") -> Any:
    """Read what `write_value` wrote. Raises UsageError, with `name`, for another format."""
    stored = json.loads(path.read_bytes())
    if stored["format"] != FORMAT:
        raise UsageError(
            message(
                "{place} was written by another version of Minga. Run `minga plan`.",
                place=name or path.name,
            )
        )
    value = _adapter(kind).validate_python(stored["value"])
    return restore_messages(value, stored.get("messages", {}))


def write_value(path: Path, kind: Any, value: object) -> None:
    """Write a value of the type `kind` to a file."""
    path.write_bytes(encode_value(kind, value))


def encode_value(kind: Any, value: object) -> bytes:
    """Write a value of the type `kind` as JSON, with the number of its format."""
    stored = {"format": FORMAT, "value": _adapter(kind).dump_python(value)}
    if messages := store_messages(value):
        stored["messages"] = messages
    return f"{json.dumps(stored, ensure_ascii=False, indent=1)}\n".encode()
