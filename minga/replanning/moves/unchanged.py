"""Takes a baseline as it is: one that is adopted, or one for which nothing has changed."""

from collections.abc import Mapping
from dataclasses import replace
from operator import attrgetter

from minga.domain import Baseline, Draft, Hospital
from minga.errors import UsageError
from minga.params import Params
from minga.planning.agenda import step_taken
from minga.planning.score import score
from minga.replanning.baseline import verify_baseline
from minga.schedule import schedule_of
from minga.solvers import choose_engine
from minga.translation import message

_DECIDING_SETTINGS = attrgetter(
    "rules",
    "values",
    "agenda.partial",
    "solver.name",
    "solver.effort",
    "solver.target_gap",
    "solver.seed",
    "solver.memory_gb",
    "moves.box_cost",
    "moves.day_cost",
    "moves.most_boxes",
)


def stays_as_it_is(
    baseline: Baseline, hospital: Hospital, counts: Mapping[str, int], params: Params
) -> bool:
    """Tell whether the baseline itself is the plan.

    Raises VerificationError if it is to be kept, and breaks a rule.
    """
    if baseline.use != "keep":
        return not baseline.violations and _is_settled(baseline, hospital, counts, params)
    if baseline.hospital != hospital:
        raise UsageError(
            message(
                "The plan to adopt was read for other tables than today's. Read its files again, "
                "or repair it with `minga replan`."
            )
        )
    verdict = verify_baseline(baseline, params)
    replace(verdict, violations=baseline.violations or verdict.violations).require_valid()
    return True


def _is_settled(
    baseline: Baseline, hospital: Hospital, counts: Mapping[str, int], params: Params
) -> bool:
    """Tell whether the baseline was planned or adopted for this hospital, counts and settings.

    It then stays even where a move would pay, since people chose it as it is.
    """
    return (
        baseline.params is not None
        and baseline.hospital == hospital
        and _DECIDING_SETTINGS(baseline.params) == _DECIDING_SETTINGS(params)
        and score(hospital, baseline.params).counts == counts
    )


def unchanged_draft(baseline: Baseline, params: Params) -> Draft:
    """Make the draft that holds exactly the baseline's owners and seats."""
    layout, agenda = baseline.preassignment, baseline.agenda
    schedule, _ = schedule_of(baseline.hospital, layout, agenda, params)
    steps = (step_taken("baseline", schedule),)
    return Draft(layout, agenda, choose_engine(params.solver.name), steps=steps)
