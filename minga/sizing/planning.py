"""Turns a proposal into a verified plan. These are the jobs that a runner is given."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from minga.agenda import layout_problem, pools_of
from minga.corridors import distribute
from minga.domain import Baseline, DayChange, Hospital, Preassignment, with_changes, without_boxes
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import DayKey
from minga.score import score
from minga.sizing.bounds import bound_changes
from minga.sizing.closing import best_closings, spread_closing
from minga.sizing.counting import is_integer
from minga.sizing.crowds import BoxDemand
from minga.sizing.exact import ExactModel, is_small
from minga.sizing.fitting import Fit, as_changes, fit, pack_lightly, steps_of
from minga.sizing.proposals import Proposal
from minga.sizing.trials import Trial, TrialPlan, plan_trial


@dataclass(frozen=True)
class Variant:
    """A verified plan, with the boxes that it does without and the days that it moves."""

    unused: tuple[str, ...]
    changes: tuple[DayChange, ...]
    plan: TrialPlan


@dataclass(frozen=True)
class Job:
    """A proposal for a hospital that has all its boxes and today's hours."""

    hospital: Hospital
    params: Params
    proposal: Proposal
    baseline: Baseline | None = None
    """What the plan in all the boxes starts from. If that gives no plan, a blank one is made."""


def plan_todays_hours(job: Job) -> Variant | None:
    """Choose the boxes to close, and plan the others. With nothing found to fit, none closes."""
    if job.baseline and (plan := plan_trial(Trial(job.hospital, job.params, job.baseline))):
        return Variant((), (), plan)
    demand, found = BoxDemand(job.hospital, job.params), job.proposal.found
    tried = (_plan(demand, close, {}) for close in (_closings(demand, found) if found else [()]))
    return next(filter(None, tried), None)


def plan_exactly(job: Job) -> tuple[Variant | None, float]:
    """Plan today's hours in the fewest boxes, by the exact model, and give its bound."""
    demand = BoxDemand(job.hospital, job.params)
    answer = ExactModel(demand, moving=False).fewest_boxes(job.proposal.boxes)
    return None if answer.close is None else _plan(demand, answer.close, {}), answer.bound


def plan_step(job: Job) -> tuple[Variant | None, float]:
    """Plan a levelled step, and bound the days that must move: infinite if none would do."""
    demand, proposal = BoxDemand(job.hospital, job.params), job.proposal
    bound, small = proposal.changes_bound, is_small(demand, moving=True)
    variant = _plan_changes(demand, proposal.found, small) if proposal.found else None
    if bound is None:
        bound = bound_changes(demand, proposal.boxes)[0] if variant or small else 0
    if small and bound < math.inf and (not variant or _burdens(demand, variant) != proposal.least):
        answer = ExactModel(demand, moving=True).fewest_changes(proposal.boxes, int(bound))
        bound, steps = max(bound, answer.bound), answer.steps
        burdens = len(steps), sum(map(abs, steps.values()))
        if answer.close is not None and (not variant or burdens < _burdens(demand, variant)):
            variant = _plan(demand, answer.close, steps) or variant
    return variant, bound


def _plan_changes(demand: BoxDemand, found: Fit, small: bool) -> Variant | None:
    """Plan with the proposed changes or, failing that, with those that a layout calls for."""
    steps = steps_of(demand, found.choices)
    for close in _closings(demand, found):
        if variant := _plan(demand, close, steps):
            return variant
        if not small and (variant := _plan_in_layout(demand, close, found)):
            return variant
    return None


def _plan_in_layout(demand: BoxDemand, close: tuple[str, ...], found: Fit) -> Variant | None:
    """Take stage one's best layout, and move days until everyone has a box in that one."""
    hospital, params = without_boxes(demand.hospital, close), demand.params
    changed = with_changes(hospital, as_changes(demand, steps_of(demand, found.choices)))
    try:
        layout = distribute(changed, score(changed, params).counts, params).candidates[0]
    except NoPlanError:
        return None
    problem = layout_problem(hospital, layout, params)
    packed = pack_lightly(demand, problem, pools_of(problem), demand.steps, found.choices)
    return _plan(demand, close, steps_of(demand, packed[0]), layout) if packed else None


def _closings(today: BoxDemand, found: Fit) -> Iterator[tuple[str, ...]]:
    """Yield the best boxes to close, and then those that strain the rules on corridors least."""
    changes = as_changes(today, steps_of(today, found.choices))
    demand = BoxDemand(with_changes(today.hospital, changes), today.params) if changes else today
    supply = demand.supply
    held = None if is_integer(demand) else [choice.moved for choice in found.choices]
    best = next(best_closings(demand, found.counts, held, same_kinds=False), None)
    counts = None if best is None else supply.counts_without(best)
    if counts != found.counts and not (counts and fit(demand, counts)):
        best = next(best_closings(demand, found.counts, held, same_kinds=True), None)
    spread = spread_closing(supply, found.counts) if supply.minds_corridors else None
    yield from dict.fromkeys(close for close in (best, spread) if close is not None)


def _plan(
    demand: BoxDemand,
    close: tuple[str, ...],
    steps: Mapping[DayKey, int],
    layout: Preassignment | None = None,
) -> Variant | None:
    changes = as_changes(demand, steps)
    hospital = with_changes(without_boxes(demand.hospital, close), changes)
    plan = plan_trial(Trial(hospital, demand.params, layout=layout))
    return Variant(close, changes, plan) if plan else None


def _burdens(demand: BoxDemand, variant: Variant) -> tuple[int, int]:
    minutes = sum(abs(change.minutes) for change in variant.changes)
    return len(variant.changes), minutes // demand.hospital.week.block_minutes
