"""A script that runs a workspace's pipeline once for each line `MISHAP STAGE MOMENT` that it reads.

Each run is a fork, which spares the imports. It answers each line with how the run ended.
"""

import gc
import os
import resource
import signal
import sys
from importlib import import_module
from pathlib import Path

from dvc.output import Output

from minga.errors import MingaError
from minga.pipeline import STAGES, warm_up
from minga.tasks.dvc import open_pipeline
from minga.tasks.steps import PLANNING, STEPS, Fingerprints
from minga.tasks.workspace import WorkspaceContext


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill():
    sys.dont_write_bytecode = True  # Python would leave cut-off bytecode for later imports.
    resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))


def pause():
    print("paused", flush=True)
    sys.stdin.readline()


def arm(mishap, stage, moment):
    """`writing` is at the step's first output. `recording` is once its outputs are in place."""
    output, commit = WorkspaceContext.scratch_path, Output.commit

    def output_then_mishap(context, path):
        target = output(context, path)
        if any(path.is_relative_to(out) for out in STEPS[stage].outs):
            mishap()
        return target

    def mishap_then_commit(out, *arguments, **options):
        if out.stage.name == stage:
            mishap()
        return commit(out, *arguments, **options)

    if moment == "writing":
        WorkspaceContext.scratch_path = output_then_mishap
    else:
        Output.commit = mishap_then_commit


def run():
    try:
        with open_pipeline(Path()) as pipeline:
            pipeline.prepare()
            for stage in PLANNING:
                pipeline.update(stage)
    except (OSError, MingaError):  # The command tells these in words.
        os._exit(10)
    os._exit(0)


def load():
    """Load what every run needs, short of starting polars' threads."""
    warm_up(lambda: False)
    Fingerprints().of(*(stage.module for stage in STAGES))
    import_module("minga.ingest.tables")
    with open_pipeline(Path()) as pipeline:
        pipeline.is_up_to_date()
    gc.freeze()


if __name__ == "__main__":
    load()
    while line := sys.stdin.readline():
        name, *when = line.split()
        if (child := os.fork()) == 0:
            arm({"kill": kill, "fill": fill, "pause": pause}[name], *when)
            run()
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        print({0: "done", 10: "refused", -signal.SIGKILL: "killed"}.get(status, status), flush=True)
