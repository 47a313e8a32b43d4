"""Planning from Python, without Prefect or DVC. The solvers load only when they are needed."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from minga.domain import Hospital, PlanResult, Verdict
from minga.errors import NoPlanError, Problem
from minga.params import Params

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
    return _load(folder, params or Params())[0]


def plan(hospital: Hospital | str | Path, params: Params | None = None) -> Plan:
    """Plan a hospital, or the folder of its tables. Raises InputError or NoPlanError."""
    from minga.bound import compute_bounds
    from minga.no_plan import explain
    from minga.pipeline import choose_layouts, solve_agenda
    from minga.plan_files import write_plan
    from minga.score import score

    params = params or Params()
    hospital, warnings = _load(hospital, params)
    try:
        quotas = score(hospital, params)
        draft = solve_agenda(hospital, choose_layouts(hospital, quotas.counts, params), params)
    except NoPlanError as error:
        raise explain(error, hospital, params) from None
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), hospital, draft, params)
        verdict = verify(folder, hospital, params)
    verdict.require_valid()
    bounds = compute_bounds(hospital, draft, params)
    return Plan(hospital, params, warnings, quotas, draft, verdict, bounds)


def verify(
    folder: str | Path, hospital: Hospital | str | Path, params: Params | None = None
) -> Verdict:
    """Check and value the plan in a folder. The rules it breaks are in `violations`."""
    from minga.verifier import verify_plan

    params = params or Params()
    return verify_plan(Path(folder), _load(hospital, params)[0], params)


def _load(source: Hospital | str | Path, params: Params) -> tuple[Hospital, tuple[Problem, ...]]:
    from minga import ingest

    if isinstance(source, Hospital):
        return source, ()
    ingested = ingest.read_hospital(Path(source), params)
    return ingested.hospital, ingested.warnings
