"""Turns a proposal into a verified plan. These are the jobs that a runner is given."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from minga.domain import Baseline, DayChange, Hospital, Layouts, with_changes, without_boxes
from minga.params import Params
from minga.questions.capacity.bounds import bound_changes
from minga.questions.capacity.closing import best_closing, spread_closing
from minga.questions.capacity.counting import is_integer
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.exact import ExactModel, is_small
from minga.questions.capacity.fitting import FittedWeek, as_changes, as_only_steps, fit, steps_of
from minga.questions.capacity.layouts import lay_out
from minga.questions.capacity.proposals import Proposal
from minga.questions.capacity.trials import Trial, TrialPlan, plan_trial
from minga.rules import DayKey


@dataclass(frozen=True)
class Variant:
    """A verified plan, with the boxes that it does without and the days that it moves."""

    unused: tuple[str, ...]
    changes: tuple[DayChange, ...]
    plan: TrialPlan


@dataclass(frozen=True)
class ProposalJob:
    """A proposal for a hospital that has all its boxes and today's hours."""

    hospital: Hospital
    params: Params
    proposal: Proposal
    baseline: Baseline | None = None
    """What the plan in all the boxes starts from. If that gives no plan, a blank one is made."""


def plan_todays_hours(job: ProposalJob) -> Variant | None:
    """Choose the boxes to close, and plan the others. With nothing found to fit, none closes."""
    if job.baseline and (plan := plan_trial(Trial(job.hospital, job.params, job.baseline))):
        return Variant((), (), plan)
    demand, found = BoxDemand(job.hospital, job.params), job.proposal.found
    return _plan_fit(demand, found, may_move_more=False) if found else _plan(demand, (), {})


def plan_exactly(job: ProposalJob) -> tuple[Variant | None, float]:
    """Plan today's hours in the fewest boxes, by the exact model, and give its bound."""
    demand = BoxDemand(job.hospital, job.params)
    answer = ExactModel(demand, moving=False).fewest_boxes(job.proposal.boxes)
    return None if answer.close is None else _plan(demand, answer.close, {}), answer.bound


def plan_step(job: ProposalJob) -> tuple[Variant | None, float]:
    """Plan a levelled step, and bound the days that must move: infinite if none would do."""
    demand, proposal = BoxDemand(job.hospital, job.params), job.proposal
    bound, small = proposal.changes_bound, is_small(demand, moving=True)
    variant = _plan_fit(demand, proposal.found, may_move_more=True) if proposal.found else None
    if bound is None:
        bound = bound_changes(demand, proposal.boxes)[0] if variant or small else 0
    if (
        small
        and bound < math.inf
        and (not variant or _shift_costs(demand, variant) != proposal.least)
    ):
        answer = ExactModel(demand, moving=True).fewest_changes(proposal.boxes, int(bound))
        bound, steps = max(bound, answer.bound), answer.steps
        shift_costs = len(steps), sum(map(abs, steps.values()))
        if answer.close is not None and (
            not variant or shift_costs < _shift_costs(demand, variant)
        ):
            variant = _plan(demand, answer.close, steps) or variant
    return variant, bound


def _plan_fit(demand: BoxDemand, found: FittedWeek, may_move_more: bool) -> Variant | None:
    """Choose the boxes to close and their layout, and plan from the agenda that fits there."""
    for close, fitted in _closings(demand, found):
        if is_small(demand, moving=may_move_more):
            variant = _plan(demand, close, steps_of(demand, fitted.packed))
        elif laid_out := lay_out(demand, close, fitted.packed, may_move_more):
            variant = _plan(demand, close, steps_of(demand, laid_out[1]), laid_out[0])
        else:
            continue
        if variant:
            return variant
    return None


def _closings(today: BoxDemand, found: FittedWeek) -> Iterator[tuple[tuple[str, ...], FittedWeek]]:
    """Yield the best boxes to close, and then those that strain the rules on corridors least.

    Each comes with a week that fits the boxes left.
    """
    supply, steps = today.supply, steps_of(today, found.packed)
    changes = as_changes(today, steps)
    demand = BoxDemand(with_changes(today.hospital, changes), today.params) if changes else today
    held = None if is_integer(demand) else [choice.moved for choice in found.packed.choices]
    best, fitted = best_closing(demand, found.counts, held, same_kinds=False), None
    if best is not None:
        counts = supply.counts_without(best)
        same = counts == found.counts
        fitted = found if same else fit(today, counts, as_only_steps(steps), found, share=0.5)
    if not fitted:
        best = best_closing(demand, found.counts, held, same_kinds=True)
    if best is not None:
        yield best, fitted or found
    if supply.minds_corridors and (spread := spread_closing(supply, found.counts)) != best:
        yield spread, found


def _plan(
    demand: BoxDemand,
    close: tuple[str, ...],
    steps: Mapping[DayKey, int],
    layouts: Layouts | None = None,
) -> Variant | None:
    changes = as_changes(demand, steps)
    hospital = with_changes(without_boxes(demand.hospital, close), changes)
    plan = plan_trial(Trial(hospital, demand.params, layouts=layouts))
    return Variant(close, changes, plan) if plan else None


def _shift_costs(demand: BoxDemand, variant: Variant) -> tuple[int, int]:
    minutes = sum(abs(change.minutes) for change in variant.changes)
    return len(variant.changes), minutes // demand.hospital.week.block_minutes
