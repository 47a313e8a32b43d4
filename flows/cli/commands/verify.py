"""`minga verify [DIR]`"""

import sys
from pathlib import Path

from minga.errors import VerificationError
from minga.flows.cli.inputs import read_inputs
from minga.flows.language import say
from minga.plan_io.rows import DIARY
from minga.report import describe_verdict
from minga.tasks.baselines import Start, describe_faults, open_edited, verify_diary, verify_edited
from minga.tasks.workspace import command_for, is_edited, paths
from minga.translation import message


def run(folder: Path, directory: Path | None) -> None:
    """Check a plan's files, and print the verdict. Raises VerificationError if a rule is broken."""
    ingested, params = read_inputs(folder)
    place = directory or Path(paths.PLAN)
    with open_edited(folder, place, ingested.hospital) as plan:
        verdict, baseline = verify_edited(plan, ingested.hospital, params)
        if not verdict.violations and (plan.folder / DIARY).is_file():
            verdict = verify_diary(folder, plan.folder, ingested.hospital, params)
    for warning in plan.warnings:
        say(message("Warning: {line}", line=warning), file=sys.stderr)
    for line in (*plan.edits, describe_verdict(verdict)):
        say(line, flush=True)
    if verdict.violations:
        advice = message(
            "diary.csv follows from agenda.csv and the tables. To derive it again, run "
            "`{command}`.",
            command=command_for(folder)
            if directory is None
            else Start(from_plan=place).command("adopt"),
        )
        if baseline.violations:
            advice = describe_faults(baseline, params, Start(from_plan=place).command("replan"))
        say(advice, flush=True)
        broken = dict.fromkeys(violation.rule for violation in verdict.violations)
        raise VerificationError(message("Rules broken: {broken}.", broken=", ".join(broken)))
    if directory is None and (plan.edits or is_edited(folder)):
        say(message("To make this edit the current plan, run `minga adopt`."))
