"""Planning from Python, without Prefect or DVC. The solvers load only when they are needed."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minga.domain import (
    Baseline,
    BaselineUse,
    CapacityResult,
    Hospital,
    PlanResult,
    PreviousPlan,
    Verdict,
    for_year,
)
from minga.errors import UsageError
from minga.params import Params
from minga.pipeline import Output, collect_result, outputs, rare_collections, run_in_memory
from minga.translation import message

if TYPE_CHECKING:
    from minga.replanning.changes import Changes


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
        from minga.replanning.changes import changes_from_baseline

        return changes_from_baseline(self)

    def as_baseline(self, name: str = "plan") -> Baseline:
        """Make this plan the baseline of a later one, which changes nothing until its inputs do."""
        from minga.report.calendars import calendars_as_sent

        plan = self.draft.preassignment, self.draft.agenda
        number = self.baseline.number + 1 if self.baseline else 1
        baseline = Baseline(name, self.hospital, *plan, number, source="plan", params=self.params)
        return replace(baseline, diary=self.diary, calendars=calendars_as_sent(self))

    def save(self, folder: str | Path) -> None:
        """Write the plan's files to `folder`/plan, and the reports to `folder`/report."""
        from minga.plan_io import write_plan
        from minga.replanning.diary import diary_of
        from minga.report import write_report

        write_plan(Path(folder) / "plan", self.hospital, self.draft, self.params, diary_of(self))
        write_report(Path(folder) / "report", self)


@dataclass(frozen=True)
class Capacity(CapacityResult):
    """How few boxes a hospital could do with, and who needs one most."""

    @property
    def summary(self) -> dict[str, Any]:
        """What `minga capacity --json` prints."""
        from minga.report.capacity import summarise

        return summarise(self)

    def save(self, folder: str | Path) -> None:
        """Write the page, the JSON and the scenarios, in place of an earlier result's.

        Raises UsageError, and writes nothing, if another file is in the way.
        """
        from minga.report.capacity import write_capacity

        write_capacity(Path(folder), self)


def read_hospital(folder: str | Path, params: Params | None = None) -> Hospital:
    """Read and validate the tables in a folder. Raises InputError."""
    return _hospital_from(folder, params or Params())


def baseline_from_tables(folder: str | Path, params: Params | None = None) -> Baseline:
    """Read today's allocation from the tables in a folder. What it breaks is in `violations`.

    Raises InputError for faults in the tables, and UsageError if they state no allocation.
    """
    from minga import ingest
    from minga.replanning import baseline

    params = params or Params()
    tables = ingest.read_hospital(Path(folder), params)
    if not tables.allocation:
        raise UsageError(
            message(
                "The tables do not say where people sit today. Name the boxes in a column `box` of "
                "availability, or their owners in a column `current_owner` of boxes."
            )
        )
    return baseline.baseline_from_allocation(tables.allocation, tables.hospital, params)


def baseline_from_files(
    folder: str | Path,
    hospital: Hospital | str | Path,
    params: Params | None = None,
    name: str = "plan",
) -> Baseline:
    """Read the plan in a folder, edited by hand or not. What it breaks is in `violations`.

    `hospital` is the one that the plan was made for, if that is known, and else today's.
    """
    from minga.replanning import baseline

    params = params or Params()
    return baseline.baseline_from_files(
        Path(folder), _hospital_from(hospital, params), params, name
    )


def plan(
    hospital: Hospital | str | Path,
    params: Params | None = None,
    baseline: Baseline | None = None,
    *,
    effective: date | None = None,
) -> Plan:
    """Plan a hospital, or the folder of its tables. Raises InputError or NoPlanError.

    From a baseline, it makes only the moves that pay. Without one, it plans a blank building.
    Before an `effective` date, the diary is the baseline's, as it is for `replan` and `adopt`.
    """
    return _run(hospital, params, baseline, "improve", effective)


def replan(
    hospital: Hospital | str | Path,
    params: Params | None = None,
    *,
    baseline: Baseline,
    effective: date | None = None,
) -> Plan:
    """Repair a baseline for a hospital with the fewest moves. Raises InputError or NoPlanError."""
    return _run(hospital, params, baseline, "repair", effective)


def adopt(
    hospital: Hospital | str | Path,
    params: Params | None = None,
    *,
    baseline: Baseline,
    effective: date | None = None,
) -> Plan:
    """Take a baseline as it is, and bound it. Raises VerificationError if it breaks a rule."""
    return _run(hospital, params, baseline, "keep", effective)


@rare_collections()
def _run(
    hospital: Hospital | str | Path,
    params: Params | None,
    baseline: Baseline | None,
    use: BaselineUse,
    effective: date | None,
) -> Plan:
    from minga.replanning.diary import previous_plan

    given: dict[Output[Any], object] = {outputs.BASELINE: baseline and replace(baseline, use=use)}
    given[outputs.PREVIOUS] = previous_plan(baseline, params or Params(), effective)
    if isinstance(hospital, Hospital):
        given |= {
            outputs.HOSPITAL: _hospital_from(hospital, params or Params()),
            outputs.INTERRUPTIONS: hospital.interruptions,
            outputs.WARNINGS: (),
        }
    else:
        given[outputs.TABLES] = Path(hospital)
    with run_in_memory(given, params or Params()) as context:
        return collect_result(context, Plan)


def capacity(
    hospital: Hospital | str | Path, params: Params | None = None, baseline: Baseline | None = None
) -> Capacity:
    """Find how few boxes a hospital needs, and which days to move to save more.

    Today's plan, which the specialties' figures start from, is what `plan` makes of the baseline.
    The default `min_boxes` counts as 0. A Hospital does not say whose is the default, so there it
    is any that equals `quotas.min_boxes`. Raises InputError, or NoPlanError where the obstacle is
    not a lack of boxes.
    """
    from minga.questions.capacity import find_capacity

    start = baseline and replace(baseline, use="improve")
    return Capacity(**vars(find_capacity(hospital, params or Params(), baseline=start)))


def verify(
    folder: str | Path,
    hospital: Hospital | str | Path,
    params: Params | None = None,
    previous: PreviousPlan | None = None,
) -> Verdict:
    """Check and value the plan in a folder. The rules it breaks are in `violations`.

    A plan with an effective date needs its `Plan.previous`, to check the diary's past against.
    """
    from minga.verifier import verify_with_diary

    params = params or Params()
    hospital = _hospital_from(hospital, params)
    return verify_with_diary(Path(folder), hospital, params, previous, may_be_stale=True)


def _hospital_from(source: Hospital | str | Path, params: Params) -> Hospital:
    from minga import ingest

    if isinstance(source, Hospital):
        return for_year(source, source.year or params.year)
    return ingest.read_hospital(Path(source), params).hospital
