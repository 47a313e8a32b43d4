"""Planning from Python, without Prefect or DVC. The solvers load only when they are needed."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minga.domain import Hospital, PlanResult, Verdict
from minga.params import Params
from minga.pipeline import Output, collect_result, outputs, run_in_memory

if TYPE_CHECKING:
    from minga.analysis.changes import Changes


@dataclass(frozen=True)
class Plan(PlanResult):
    """A verified plan, with its bounds."""

    @property
    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        from minga.report import summarise

        return summarise(self)

    @property
    def changes(self) -> "Changes | None":
        """What differs from the baseline, if there is one."""
        from minga.analysis.changes import changes_from_baseline

        return changes_from_baseline(self)

    def save(self, folder: str | Path) -> None:
        """Write the plan's files to `folder`/plan, and the reports to `folder`/report."""
        from minga.plan_files import write_plan
        from minga.report import write_report

        write_plan(Path(folder) / "plan", self.hospital, self.draft, self.params)
        write_report(Path(folder) / "report", self)


def read_hospital(folder: str | Path, params: Params | None = None) -> Hospital:
    """Read and validate the tables in a folder. Raises InputError."""
    return _hospital_from(folder, params or Params())


def plan(hospital: Hospital | str | Path, params: Params | None = None) -> Plan:
    """Plan a hospital, or the folder of its tables. Raises InputError or NoPlanError."""
    given: dict[Output[Any], object] = {outputs.BASELINE: None}
    if isinstance(hospital, Hospital):
        given |= {outputs.HOSPITAL: hospital, outputs.WARNINGS: ()}
    else:
        given[outputs.TABLES] = Path(hospital)
    with run_in_memory(given, params or Params()) as context:
        return collect_result(context, Plan)


def verify(
    folder: str | Path, hospital: Hospital | str | Path, params: Params | None = None
) -> Verdict:
    """Check and value the plan in a folder. The rules it breaks are in `violations`."""
    from minga.verifier import verify_plan

    params = params or Params()
    return verify_plan(Path(folder), _hospital_from(hospital, params), params)


def _hospital_from(source: Hospital | str | Path, params: Params) -> Hospital:
    from minga import ingest

    if isinstance(source, Hospital):
        return source
    return ingest.read_hospital(Path(source), params).hospital
