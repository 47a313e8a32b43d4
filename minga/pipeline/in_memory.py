"""Runs the stages with no workspace."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

from minga.params import Params
from minga.pipeline.context import StageContext
from minga.pipeline.order import STAGES
from minga.pipeline.outputs import Content, Output
from minga.pipeline.timing import timed_run


@contextmanager
def run_in_memory(
    given: Mapping[Output[Any], object],
    params: Params,
    until: Output[Any] | None = None,
    explains: bool = True,
) -> Iterator[StageContext]:
    """Run the stages in order, and yield their outputs. Files among them last until the exit.

    A stage whose outputs are given is skipped. So is one that only delivers files, and those
    after the stage that writes `until`. `explains` is as for `Stage.run`.
    """
    done = {output.stage for output in given}
    with TemporaryDirectory(prefix="minga-") as folder:
        context = MemoryContext(given, params, Path(folder))
        with timed_run():
            for stage in STAGES:
                if stage.name not in done and not stage.delivers:
                    stage.run(context, explains)
                if until and stage.name == until.stage:
                    break
        yield context


class MemoryContext(StageContext):
    """Keeps the values in memory, and the files in a folder."""

    def __init__(self, values: Mapping[Output[Any], object], params: Params, folder: Path) -> None:
        self._values, self._params, self._folder = dict(values), params, folder

    @property
    def params(self) -> Params:
        return self._params

    def load(self, output: Output[Content]) -> Content:
        return cast(Content, self._values[output])

    def save(self, output: Output[Content], value: Content) -> None:
        self._values[output] = value

    def path_for(self, output: Output[Path]) -> Path:
        path = self._folder / output.stage / output.name
        path.parent.mkdir(exist_ok=True)
        self.save(output, path)
        return path
