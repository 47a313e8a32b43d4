"""`minga stage NAME`, for DVC, which decides whether to run it and records the result."""

from pathlib import Path

from minga.errors import UsageError
from minga.flows.cli.inputs import reporting_all_faults
from minga.flows.messages import print_warnings, stored_warnings
from minga.tasks.dvc import kept_up_to_date
from minga.tasks.steps import STEPS, run_step
from minga.tasks.workspace import locked
from minga.translation import message


def run(folder: Path, name: str) -> None:
    """Run one stage, whether or not it is stale."""
    if name not in STEPS:
        raise UsageError(
            message(
                "{name} is not a stage. The stages are {steps}.", name=name, steps=", ".join(STEPS)
            )
        )
    step = STEPS[name]
    with locked(folder), kept_up_to_date(folder):
        for dep in step.deps:
            if not (folder / dep).exists():
                raise UsageError(
                    message(
                        "{name} needs {dep}, which is missing. Run `minga plan`.",
                        name=name,
                        dep=dep,
                    )
                )
        with reporting_all_faults(folder):
            run_step(folder, step)
        if name == "ingest":
            print_warnings(folder, stored_warnings(folder))
