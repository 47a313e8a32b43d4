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
from minga.params import Params
from minga.pipeline import Output, collect_result, outputs, rare_collections, run_in_memory

if TYPE_CHECKING:
    from minga.replanning.changes import Changes


@dataclass(frozen=True)
class Plan(PlanResult):
    """A verified plan, with its bounds."""

    @property
    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        from minga.report import ReportData

        return ReportData(self).summary

    @property
    def changes(self) -> "Changes | None":
        """What differs from the baseline, if there is one."""
        from minga.replanning.changes import changes_from_baseline

        return changes_from_baseline(self)

    def as_baseline(self, name: str = "plan") -> Baseline:
        """Make this plan the starting point of a later one.

        Planning from it changes nothing until the tables or the settings change.

        Args:
            name: What reports and messages call this plan.

        Returns:
            The baseline, with this plan's diary and calendar events.
        """
        from minga.report.calendars import calendars_as_sent

        plan = self.draft.preassignment, self.draft.agenda
        number = self.baseline.number + 1 if self.baseline else 1
        baseline = Baseline(name, self.hospital, *plan, number, source="plan", params=self.params)
        return replace(baseline, diary=self.diary, calendars=calendars_as_sent(self))

    def save(self, folder: str | Path) -> None:
        """Write the plan's files and its reports, replacing those of an earlier plan.

        Args:
            folder: Gets the folders `plan` and `report`. It is made if it is missing.

        Raises:
            OSError: A file cannot be written.
        """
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
        """Write the page, the JSON and the scenarios, replacing those of an earlier result.

        Args:
            folder: Where they go. It is made if it is missing, and other files in it stay.

        Raises:
            UsageError: A file that Minga did not write, or that was edited, is in the way. Nothing
                is written then.
        """
        from minga.report.capacity import write_capacity

        write_capacity(Path(folder), self)


def read_hospital(folder: str | Path, params: Params | None = None) -> Hospital:
    """Read and check a hospital's tables.

    Args:
        folder: Holds the tables, as CSV files or workbooks.
        params: The settings. None stands for the defaults.

    Returns:
        The hospital, with its absences and closures in `interruptions`.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
    """
    return _hospital_from(folder, params or Params())


def baseline_from_tables(folder: str | Path, params: Params | None = None) -> Baseline:
    """Read from the tables who uses and owns each box today.

    Args:
        folder: Holds the tables, with a column `box` in availability or `current_owner` in boxes.
        params: The settings. None stands for the defaults.

    Returns:
        Today's allocation. The rules that it breaks are in its `violations`.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
        UsageError: The tables do not say where people sit today.
    """
    from minga import ingest
    from minga.replanning import baseline

    params = params or Params()
    tables = ingest.read_hospital(Path(folder), params)
    return baseline.baseline_from_allocation(tables.allocation, tables.hospital, params)


def baseline_from_files(
    folder: str | Path,
    hospital: Hospital | str | Path,
    params: Params | None = None,
    name: str = "plan",
) -> Baseline:
    """Read a plan's CSV files, whether or not they were edited by hand.

    Args:
        folder: Holds agenda.csv and preassignment.csv.
        hospital: A `Hospital`, or the folder of its tables. Give the one that the plan was made for
            if you have it, and else today's.
        params: The settings. None stands for the defaults.
        name: What reports and messages call this plan.

    Returns:
        The plan as a baseline. The rules that it breaks are in its `violations`.

    Raises:
        InputError: A file is missing, a cell cannot be read, or the tables have faults.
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
    """Give each box an owner and each doctor a box.

    Args:
        hospital: A `Hospital`, or the folder of its tables.
        params: The settings. None stands for the defaults.
        baseline: The allocation to start from. Only moves that gain more than they cost are then
            made. With None, the building is planned as if it were empty.
        effective: The date from which the plan holds. Earlier dates of the diary are copied from
            the baseline. With None, the plan covers the whole year.

    Returns:
        The verified plan, with bounds on how much better any other could be.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
        UsageError: `effective` falls after the plan's year.
        NoPlanError: No plan exists, or none was found. `proven` says which.
    """
    return _run(hospital, params, baseline, "improve", effective)


def replan(
    hospital: Hospital | str | Path,
    params: Params | None = None,
    *,
    baseline: Baseline,
    effective: date | None = None,
) -> Plan:
    """Repair an earlier plan after the hospital changed, with the fewest moves.

    Args:
        hospital: A `Hospital`, or the folder of its tables.
        params: The settings. None stands for the defaults.
        baseline: The plan to repair.
        effective: The date from which the plan holds. Earlier dates of the diary are copied from
            the baseline. With None, the plan covers the whole year.

    Returns:
        The verified plan. Its `changes` say what differs from the baseline.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
        UsageError: `effective` falls after the plan's year.
        NoPlanError: No repair exists, or none was found. `plan` may still find a full plan.
    """
    return _run(hospital, params, baseline, "repair", effective)


def adopt(
    hospital: Hospital | str | Path,
    params: Params | None = None,
    *,
    baseline: Baseline,
    effective: date | None = None,
) -> Plan:
    """Check a baseline, and make it the plan without moving anyone.

    Args:
        hospital: A `Hospital`, or the folder of its tables.
        params: The settings. None stands for the defaults.
        baseline: The allocation or the edited plan to take.
        effective: The date from which the plan holds. Earlier dates of the diary are copied from
            the baseline. With None, the plan covers the whole year.

    Returns:
        The verified plan, with bounds on how much better any other could be.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
        UsageError: `effective` falls after the plan's year.
        VerificationError: The baseline breaks a rule.
        NoPlanError: A closure leaves a doctor with no box.
    """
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

    Args:
        hospital: A `Hospital`, or the folder of its tables. A specialty with no `min_boxes` of its
            own may lose all its boxes. In a `Hospital`, that is any specialty whose `min_boxes`
            equals `quotas.min_boxes`.
        params: The settings. None stands for the defaults.
        baseline: As for `plan`. The specialties' figures start from the plan that it gives.

    Returns:
        The fewest boxes with a proven bound, the plans that save more, and who needs a box most.

    Raises:
        InputError: The tables have faults. `problems` lists them all.
        NoPlanError: There is no plan, for a reason other than a lack of boxes.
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
    """Check a plan's CSV files against every rule, and work out its value.

    Args:
        folder: Holds agenda.csv and preassignment.csv. A diary.csv in it is checked too.
        hospital: A `Hospital`, or the folder of its tables.
        params: The settings. None stands for the defaults.
        previous: The `Plan.previous` of a plan with an effective date. The diary's earlier dates
            are checked against it.

    Returns:
        The verdict. A broken rule raises nothing: it is in `violations`.

    Raises:
        InputError: A file is missing, a cell cannot be read, or the tables have faults.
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
