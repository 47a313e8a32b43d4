"""`minga verify [DIR]`"""

from pathlib import Path

from minga.errors import UsageError, VerificationError
from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say
from minga.report import describe_verdict
from minga.tasks.workspace import paths
from minga.translation import message
from minga.verifier import verify_plan


def run(folder: Path, directory: Path | None) -> None:
    """Check a plan's files, and print the verdict. Raises VerificationError if a rule is broken."""
    ingested, params = read_inputs(folder)
    plan = directory or paths.PLAN
    if not (folder / plan).is_dir():
        raise UsageError(
            message("{plan} is not a folder. Run `minga plan`, or name a plan's folder.", plan=plan)
        )
    verdict = verify_plan(folder / plan, ingested.hospital, params)
    say(describe_verdict(verdict), flush=True)
    if verdict.violations:
        broken = dict.fromkeys(violation.rule for violation in verdict.violations)
        raise VerificationError(message("Rules broken: {broken}.", broken=", ".join(broken)))
