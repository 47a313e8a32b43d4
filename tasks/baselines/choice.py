"""Chooses a run's baseline, from what the user named or else from the settings."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from minga.domain import Baseline, BaselineUse, Hospital, PreviousPlan
from minga.errors import MingaError, UsageError, VerificationError
from minga.ingest import Ingested
from minga.params import Params, read_params
from minga.pipeline import outputs
from minga.replanning.baseline import baseline_from_allocation
from minga.tasks.archive import SettledPlan, load_published
from minga.tasks.baselines.calendars import with_calendars
from minga.tasks.baselines.diaries import choose_previous, warn_of_the_past
from minga.tasks.baselines.edited import describe_faults, edited_baseline, name_of, open_edited
from minga.tasks.baselines.in_force import latest_number, plan_in_force
from minga.tasks.baselines.start import Start
from minga.tasks.workspace import (
    WorkspaceContext,
    is_edited,
    is_workbook_edited,
    paths,
    read_raw,
    stored_baseline,
)
from minga.translation import join, message


@dataclass(frozen=True)
class StartingPoint:
    """What a run starts from. A blank building has no baseline."""

    baseline: Baseline | None
    settled: SettledPlan | None = None
    """The publication or the adoption that the baseline is, if it is one."""
    edits: tuple[str, ...] = ()
    """Those taken from a workbook, in words. They name doctors."""
    warnings: tuple[str, ...] = ()
    is_done: bool = False
    """Whether `settled` is the current plan and up to date, so that the run must change nothing."""
    previous: PreviousPlan | None = None
    """The plan that the run takes over from, and the date on which it does."""


def choose_for_run(root: Path, start: Start, use: BaselineUse) -> StartingPoint:
    """Choose the baseline of `plan` (improve), `replan` (repair) or `adopt` (keep).

    Raises VerificationError if it is to be kept and breaks a rule. The workspace must be locked.
    """
    params = read_params(root / paths.PARAMS)
    choice = _choose(root, start, use, params)
    if choice.is_done:
        return choice
    previous = choose_previous(root, choice.baseline, choice.settled, use, start.effective, params)
    warnings = choice.warnings + warn_of_the_past(previous, params.year)
    previous = with_calendars(root, choice.baseline, previous, params.year)
    return replace(choice, previous=previous, warnings=warnings)


def _choose(root: Path, start: Start, use: BaselineUse, params: Params) -> StartingPoint:
    if use == "keep":
        return _choose_to_keep(root, start, params)
    if use == "improve" and not start and params.moves.start == "blank":
        return _choose_blank(root, params)
    choice = choose_baseline(root, start, use, params)
    if choice.settled and not (use == "improve" and start):
        return replace(choice, is_done=choice.settled.is_current_plan(root))
    return choice


def choose_baseline(
    root: Path,
    start: Start,
    use: BaselineUse,
    params: Params,
    read_tables: Callable[[], Ingested] | None = None,
) -> StartingPoint:
    """Load the baseline that `start` names, or else the default one. It changes no file.

    `read_tables` stands in for reading the workspace's own tables.
    """

    def tables() -> Ingested:
        return read_tables() if read_tables else read_raw(root, params)

    if start.name is not None:
        choice = _settled(load_published(root, start.name))
    elif start.from_plan is not None:
        choice = _from_files(root, start.from_plan, tables().hospital, params, use)
    elif start.from_tables:
        choice = _from_tables(tables(), params)
    elif start.fresh or (use == "improve" and params.moves.start == "blank"):
        choice = StartingPoint(None)
    elif in_force := plan_in_force(root, params.year, or_later=use == "repair"):
        choice = _settled(in_force)
    elif use == "improve":
        today = tables()
        choice = _from_tables(today, params) if today.allocation else StartingPoint(None)
    else:
        raise UsageError(
            message(
                "No plan has been published yet, so there is none to repair. Run `minga plan`, "
                "then `minga publish NAME`."
            )
            + "\n"
            + message("If the tables say where people sit today, add --from-tables.")
        )
    return replace(choice, baseline=choice.baseline and replace(choice.baseline, use=use))


def _choose_blank(root: Path, params: Params) -> StartingPoint:
    """Plan a blank building, unless people have just settled on a plan from a baseline.

    A repair of a publication does give way to a full plan, since it did so in the first release.
    """
    stored = stored_baseline(root)
    if stored and (stored.source, stored.use) != ("publication", "repair"):
        in_force = plan_in_force(root, params.year)
        if in_force and in_force.is_current_plan(root):
            return replace(_settled(in_force), is_done=True)
    return StartingPoint(None)


def _choose_to_keep(root: Path, start: Start, params: Params) -> StartingPoint:
    start = start or replace(start, from_plan=paths.PLAN.as_posix())
    tables = read_raw(root, params)
    choice = choose_baseline(root, start, "keep", params, lambda: tables)
    assert choice.baseline
    baseline = choice.baseline
    if choice.settled:  # It was made for other tables, perhaps, and must keep the rules of today's.
        baseline = replace(choice.settled.for_hospital(tables.hospital, params), use="keep")
    if baseline.violations:
        lines = (
            *choice.warnings,
            message("The plan was not adopted, because it breaks these rules:"),
            *("  " + violation.as_message() for violation in baseline.violations),
            describe_faults(baseline, params, start.command("replan")),
        )
        raise VerificationError(join("\n", lines))
    if in_force := _in_force_and_current(root, baseline, params):
        return replace(choice, settled=in_force, is_done=True)
    return replace(choice, baseline=replace(baseline, params=params, number=latest_number(root)))


def _in_force_and_current(root: Path, baseline: Baseline, params: Params) -> SettledPlan | None:
    """Return the plan in force, if adopting this baseline would only put it in force again."""
    if is_edited(root) or is_workbook_edited(root):
        return None
    with suppress(MingaError):  # Adopting needs no earlier plan's data.
        if (plan := plan_in_force(root, params.year)) and plan.params.year == params.year:
            same_owners = plan.baseline.preassignment == baseline.preassignment
            same_seats = set(plan.baseline.agenda) == set(baseline.agenda)
            return plan if same_owners and same_seats and plan.is_current_plan(root) else None
    return None


def _settled(plan: SettledPlan) -> StartingPoint:
    return StartingPoint(plan.baseline, plan)


def _from_tables(tables: Ingested, params: Params) -> StartingPoint:
    return StartingPoint(baseline_from_allocation(tables.allocation, tables.hospital, params))


def _from_files(
    root: Path, place: str | Path, today: Hospital, params: Params, use: BaselineUse
) -> StartingPoint:
    """Read a plan's files for the hospital that they were made for, so that its changes show."""
    name = name_of(root, place)
    with open_edited(root, place, today) as plan:
        baseline = edited_baseline(plan, today, params, name)
        if use != "keep" and (hospital := _earlier_hospital(root, name, params)):
            earlier = edited_baseline(plan, hospital, params, name)
            if _fits_as_well(earlier, baseline):
                baseline = earlier
    baseline = replace(baseline, number=latest_number(root))
    return StartingPoint(baseline, edits=plan.edits, warnings=plan.warnings)


def _earlier_hospital(root: Path, name: str, params: Params) -> Hospital | None:
    """Return the hospital that a plan's files were most likely made for, if one is known."""
    with suppress(MingaError, OSError):
        if paths.is_in_current_plan(name):
            return WorkspaceContext(root).load(outputs.HOSPITAL)
        if in_force := plan_in_force(root, params.year):
            return in_force.baseline.hospital
    return None


def _fits_as_well(earlier: Baseline, today: Baseline) -> bool:
    """Whether an earlier hospital loses none of the files' rows, and fits their hours as well."""

    def seats(baseline: Baseline) -> set[tuple[str, int, str | None]]:
        return {(seat.doctor, seat.day, seat.box) for seat in baseline.agenda if seat.box}

    def owned(baseline: Baseline) -> set[tuple[str, str]]:
        return {(box, o) for box, owners in baseline.preassignment.owners.items() for o in owners}

    def misfits(baseline: Baseline) -> int:
        return sum(violation.rule == "availability" for violation in baseline.violations)

    knows_all = seats(today) <= seats(earlier) and owned(today) <= owned(earlier)
    return knows_all and misfits(earlier) <= misfits(today)
