"""Answers how many boxes a hospital needs, from its bounds and its trials."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from minga import ingest
from minga.domain import Baseline, CapacityPlan, CapacityResult, Hospital, for_year
from minga.errors import NoPlanError, Problem
from minga.params import Params
from minga.questions.capacity.bounds import BoxBound, bound_boxes, tighter_bound
from minga.questions.capacity.closing import choose_spare, freed_corridors
from minga.questions.capacity.counting import is_integer
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.exact import is_small
from minga.questions.capacity.fitting import FittedWeek
from minga.questions.capacity.planning import (
    ProposalJob,
    Variant,
    plan_exactly,
    plan_step,
    plan_todays_hours,
)
from minga.questions.capacity.proposals import Leveller, Proposal, fewest_fit, reopened
from minga.questions.capacity.transfers import with_needs
from minga.questions.capacity.trials import Trials
from minga.questions.capacity.use import list_use
from minga.questions.no_plan import explain
from minga.solvers import BUDGETS
from minga.translation import message

STEPS_A_BATCH = 4
"""Steps that are planned side by side. It is fixed, so that no result depends on the runner."""
BOXES_A_STRIDE = 200
"""A step saves one box for each so many that the hospital has, begun."""
ALWAYS_MOVED = 30
"""At any effort, levelling goes on until more doctor-days than this have moved."""


def find_capacity(
    source: Hospital | str | Path,
    params: Params,
    trials: Trials | None = None,
    baseline: Baseline | None = None,
) -> CapacityResult:
    """Do the work of `minga.capacity`, with its jobs sent through `trials`."""
    today, relaxed, warnings = _read(source, params)
    trials = trials or Trials()
    found = replace(_Question(today, relaxed, params, trials).answer(baseline), warnings=warnings)
    return with_needs(found, today, relaxed, trials)


def trial_params(params: Params) -> Params:
    """Give the settings of a changed hospital: no default `min_boxes`, and no partial plan."""
    quotas = params.quotas.model_copy(update={"min_boxes": 0})
    return _seating_everyone(params).model_copy(update={"quotas": quotas})


def _seating_everyone(params: Params) -> Params:
    agenda = params.agenda.model_copy(update={"partial": False})
    return params.model_copy(update={"agenda": agenda})


def _read(
    source: Hospital | str | Path, params: Params
) -> tuple[Hospital, Hospital, tuple[Problem, ...]]:
    """Give the hospital, the same with no default `min_boxes`, and the warnings of reading it."""
    if not isinstance(source, Hospital):
        read = ingest.read_hospital(Path(source), params)
        relaxed = ingest.read_hospital(Path(source), trial_params(params)).hospital
        return read.hospital, relaxed, read.warnings
    today, default = for_year(source, source.year or params.year), params.quotas.min_boxes
    specialties = (
        replace(s, min_boxes=0) if s.min_boxes == default else s for s in today.specialties
    )
    return today, replace(today, specialties=tuple(specialties)), ()


class _Question:
    """Counts of boxes here leave out the spare ones, which join only in the answer."""

    def __init__(self, today: Hospital, relaxed: Hospital, params: Params, trials: Trials) -> None:
        self._today, self._params, self._trials = today, params, trials
        self._demand = BoxDemand(relaxed, trial_params(params))
        self._all, self._spare = len(today.boxes), params.capacity.spare_boxes
        self._notes: list[str] = []

    def answer(self, baseline: Baseline | None) -> CapacityResult:
        self._trials.report(message("Counting the boxes at each moment"))
        bound = bound_boxes(self._demand)
        if bound.boxes == math.inf:
            raise self._no_plan()
        found = fewest_fit(self._demand, bound)
        today, fewest, least = self._plan_todays_hours(bound, found, baseline)
        usable = self._all - self._spare
        start = min(self._boxes(fewest) - 1, usable) if fewest else usable
        levelled, floor = self._level(found, start, least)
        while levelled and not levelled[0][0].changes:  # Levelling found what the first try missed.
            fewest = levelled.pop(0)[0]
        if not (fewest or levelled or bound.lacking):
            raise self._no_plan()
        if least > bound.at_peaks:
            self._notes.append(
                message(
                    "The bound is above the peaks, because the rules on owners, pins or features "
                    "keep more boxes open."
                )
            )
        if fewest and self._boxes(fewest) > least:
            in_fractions, least = least, tighter_bound(self._demand, least)
            if least > in_fractions:
                self._notes.append(
                    message("The bound is above the peaks, because procedures take whole blocks.")
                )
        fits = fewest is not None and self._boxes(fewest) <= usable
        return CapacityResult(
            hospital=self._today,
            params=self._params,
            today=self._shown(today, 0) if today else None,
            fewest=self._shown(fewest, 0) if fewest and fits else None,
            bound=least + self._spare,
            lacking=0 if fits else max(bound.lacking, least - usable),
            peaks=bound.peaks,
            levelled=tuple(self._shown(*step) for step in levelled),
            levelled_bound=floor + self._spare,
            notes=tuple(self._notes),
        )

    def _no_plan(self) -> NoPlanError:
        """Find the causes and remedies that `minga plan` would give."""
        demand = self._demand
        return explain(NoPlanError((), proven=False), demand.hospital, demand.params)

    def _boxes(self, variant: Variant) -> int:
        return self._all - len(variant.unused)

    def _job(self, boxes: int, found: FittedWeek | None) -> ProposalJob:
        return ProposalJob(self._demand.hospital, self._demand.params, Proposal(boxes, found))

    def _plan_todays_hours(
        self, bound: BoxBound, found: FittedWeek | None, baseline: Baseline | None
    ) -> tuple[Variant | None, Variant | None, int]:
        """Plan today's boxes and the fewest, and give the best bound on those."""
        label, least = message("Planning today's hours in fewer boxes"), int(bound.boxes)
        if bound.lacking:
            return None, None, least
        as_it_is = ProposalJob(
            self._today, _seating_everyone(self._params), Proposal(self._all, None)
        )
        as_it_is = replace(as_it_is, baseline=baseline)
        first = [self._job(found.boxes, found)] if found else []
        today, fewest, *_ = *self._trials.run(label, plan_todays_hours, [as_it_is, *first]), None
        if is_small(self._demand, moving=False) and (not fewest or self._boxes(fewest) > least):
            ((exact, proven),) = self._trials.run(label, plan_exactly, [self._job(least, None)])
            fewest = min(filter(None, (fewest, exact)), key=self._boxes, default=None)
            if proven == math.inf:
                return today, None, least
            least = max(least, int(proven))
        if found and not fewest:
            fewest = self._reopen(found, label)
        return today, fewest or today, least

    def _reopen(self, found: FittedWeek, label: str) -> Variant | None:
        """Find the fewest boxes above a number that failed: in growing steps, then by halves."""
        fails, works, step, best = found.boxes, self._all + 1, 1, None
        while works > fails + 1:
            boxes = (fails + works) // 2 if best else min(fails + step, self._all)
            more = replace(found, counts=reopened(self._demand, found.counts, boxes))
            (variant,) = self._trials.run(label, plan_todays_hours, [self._job(boxes, more)])
            if variant:
                best, works = variant, boxes
            else:
                fails, step = boxes, 2 * step
        return best

    def _level(
        self, found: FittedWeek | None, start: int, least: int
    ) -> tuple[list[tuple[Variant, int]], int]:
        """Plan from `start` boxes down, each with a bound on its changes, and bound the boxes."""
        demand, label = self._demand, message("Moving days to save more boxes")
        if all(len(steps) == 1 for steps in demand.steps.values()):
            return [], least
        self._trials.report(label)
        floor = bound_boxes(demand, moving=True).boxes if is_integer(demand) else 1
        proposals, steps = self._proposals(found, start, int(floor)), []
        impossible = set()
        while batch := list(islice(proposals, STEPS_A_BATCH)):
            jobs = [ProposalJob(demand.hospital, demand.params, proposal) for proposal in batch]
            answers = self._trials.run(label, plan_step, jobs)
            for proposal, (variant, bound) in zip(batch, answers, strict=True):
                if variant:
                    steps.append((variant, int(bound)))
                if bound == math.inf:
                    impossible.add(proposal.boxes)
            if not answers[-1][0] and not is_small(demand, moving=True):
                break
        if not is_integer(demand):
            lowest = self._boxes(steps[-1][0]) if steps else start
            floor = bound_boxes(demand, moving=True, floor=lowest - 2).boxes
        while floor in impossible:
            floor += 1
        return steps, min(int(floor), least)

    def _proposals(self, found: FittedWeek | None, start: int, floor: int) -> Iterator[Proposal]:
        """Yield the steps to plan, until the search finds no more or the effort is spent."""
        demand, moved = self._demand, 0
        leveller, stride = Leveller(demand, found), math.ceil(self._all / BOXES_A_STRIDE)
        most = BUDGETS[self._params.solver.effort].levelled_share * len(demand.steps)
        for boxes in range(start, floor - 1, -stride):
            if moved > max(most, ALWAYS_MOVED):
                self._notes.append(
                    message(
                        "Levelling stopped once {n} doctor-days had moved. A higher solver.effort "
                        "goes further.",
                        n=moved,
                    )
                )
                return
            proposal = leveller.propose(boxes)
            moved = proposal.found.days_moved if proposal.found else moved
            if proposal.found or is_small(demand, moving=True):
                yield proposal
            elif proposal.changes_bound != math.inf:
                return

    def _shown(self, variant: Variant, changes_bound: int) -> CapacityPlan:
        """Set the spare boxes aside from the unused, and describe the plan."""
        spare = choose_spare(self._demand, variant.unused)
        close = tuple(name for name in variant.unused if name not in spare)
        draft = variant.plan.draft
        return CapacityPlan(
            boxes=self._all - len(close),
            close=close,
            spare=spare,
            corridors=freed_corridors(self._today, close),
            changes=variant.changes,
            changes_bound=changes_bound,
            draft=draft,
            verdict=variant.plan.verdict,
            use=list_use(self._today, draft, self._params.rules.setup_blocks),
        )
