"""What a step works with: the workspace to read, and a scratch copy of it to write in."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TypeVar

from pydantic import TypeAdapter

from minga.domain import Baseline, Hospital
from minga.errors import UsageError
from minga.params import Params, read_params
from minga.tasks import paths
from minga.tasks.baseline_file import decode

FORMAT = 1
Value = TypeVar("Value")


@dataclass(frozen=True)
class Desk:
    root: Path
    scratch: Path

    @cached_property
    def params(self) -> Params:
        return read_params(self.root / paths.RESOLVED_PARAMS)

    @cached_property
    def hospital(self) -> Hospital:
        return self.load(paths.HOSPITAL, Hospital)

    @cached_property
    def baseline(self) -> Baseline | None:
        """The plan to repair. A full plan has none."""
        return decode((self.root / paths.BASELINE_SNAPSHOT).read_bytes())

    def output(self, path: PurePosixPath) -> Path:
        """Where to write what will be at `path` once the step has succeeded."""
        target = self.scratch / path
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    def load(self, path: PurePosixPath, kind: type[Value]) -> Value:
        stored = json.loads((self.root / path).read_bytes())
        if stored["format"] != FORMAT:
            raise UsageError(f"{path} was written by another version of Minga. Run `minga plan`.")
        return TypeAdapter(kind).validate_python(stored["value"])

    def save(self, path: PurePosixPath, kind: type[Value], value: Value) -> None:
        stored = {"format": FORMAT, "value": TypeAdapter(kind).dump_python(value)}
        text = json.dumps(stored, ensure_ascii=False, indent=1)
        self.output(path).write_bytes(f"{text}\n".encode())
