"""Measures what one box fewer, or one more, does to each specialty's hours in its own boxes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from minga.domain import Draft, Hospital, Obstacle, SpecialtyNeed, Verdict
from minga.errors import NoPlanError
from minga.params import Params
from minga.plan_io import write_plan
from minga.questions.capacity.hours import hours_by_specialty, own_hours
from minga.questions.capacity.trials import Trials
from minga.replanning.diary import build_diary
from minga.replanning.moves import OneTransfer, TriedTransfer
from minga.rules import RuleBook, first_owners
from minga.translation import message
from minga.verifier import verify_with_diary

SPECIALTIES_A_JOB = 14
"""A job's process takes as long to start as a few specialties take to measure."""
MOST_CHECKED = 3
"""So many changes are made in full for one figure, where closures leave the first no diary."""


@dataclass(frozen=True)
class NeedsJob:
    """Some specialties to measure, and the verified plan to measure them in."""

    hospital: Hospital
    params: Params
    draft: Draft
    specialties: tuple[str, ...]


def find_needs(
    hospital: Hospital, draft: Draft, params: Params, trials: Trials
) -> tuple[SpecialtyNeed, ...]:
    """Measure every specialty, in the order of their names. Each keeps to the hospital's limits."""
    names = tuple(specialty.name for specialty in hospital.specialties)
    parts = -(-len(names) // SPECIALTIES_A_JOB)
    jobs = [NeedsJob(hospital, params, draft, names[part::parts]) for part in range(parts)]
    answers = trials.run(message("Who needs a box most"), measure_specialties, jobs)
    by_name = {need.specialty: need for needs in answers for need in needs}
    return tuple(by_name[name] for name in names)


def measure_specialties(job: NeedsJob) -> list[SpecialtyNeed]:
    """Measure a job's specialties. Raises VerificationError if a plan breaks a rule."""
    return list(map(_Measurer(job).measure, job.specialties))


def givers_and_takers(
    hospital: Hospital, draft: Draft, params: Params
) -> tuple[list[str], list[str]]:
    """List the specialties whose limits let them give up a box, and those that may take one."""
    rules, counts = RuleBook(hospital, params), first_owners(draft.preassignment, hospital.boxes)
    ranges = {s.name: rules.count_range(s.name) for s in hospital.specialties}
    return (
        [name for name, (fewest, _) in ranges.items() if counts[name] > fewest],
        [name for name, (_, most) in ranges.items() if most is None or counts[name] < most],
    )


class _Measurer:
    def __init__(self, job: NeedsJob) -> None:
        self._hospital, self._params, self._draft = job.hospital, job.params, job.draft
        self._search = OneTransfer(job.hospital, job.draft, job.params)
        self._planned = hours_by_specialty(job.hospital, job.draft, job.params)
        self._givers, self._takers = givers_and_takers(job.hospital, job.draft, job.params)
        self._owners = job.draft.preassignment.owners

    def measure(self, name: str) -> SpecialtyNeed:
        planned, fewer, more = self._planned[name], self._fewer(name), self._more(name)
        reseated = self._best_hours(name, self._search.plans([name]), above=planned.in_own_boxes)
        return SpecialtyNeed(
            specialty=name,
            boxes=sum(name in owners for owners in self._owners.values()),
            hours=planned.consulting,
            at_home=planned.at_home,
            fewer=None if isinstance(fewer, str) else fewer,
            planned=planned.in_own_boxes,
            more=None if isinstance(more, str) else more,
            reseated=reseated or planned.in_own_boxes,
            why_no_fewer=fewer if isinstance(fewer, str) else None,
            why_no_more=more if isinstance(more, str) else None,
        )

    def _fewer(self, name: str) -> float | Obstacle:
        owned = [box for box in self._hospital.boxes if name in self._owners[box.name]]
        if not owned:
            return "no_box"
        if all(name in box.fixed_owners for box in owned):
            return "fixed"
        if self._free_boxes[name] and name not in self._givers:
            return "min_boxes"
        return self._first_figure(name, self._search.away_from(name, self._takers))

    def _more(self, name: str) -> float | Obstacle:
        if name not in self._takers:
            return "max_boxes"
        if not any(self._free_boxes[giver] for giver in self._givers if giver != name):
            return "no_giver"
        return self._first_figure(name, self._search.to(name, self._givers))

    @cached_property
    def _free_boxes(self) -> Counter[str]:
        """By first owner, the boxes whose owner the planner chose."""
        free = (box for box in self._hospital.boxes if not box.fixed_owners)
        return first_owners(self._draft.preassignment, free)

    def _first_figure(self, name: str, tried: list[TriedTransfer]) -> float | Obstacle:
        for transfer in tried[:MOST_CHECKED]:
            if (hours := self._best_hours(name, self._search.plans([name], transfer))) is not None:
                return hours
        return "not_found"

    def _best_hours(self, name: str, drafts: Iterable[Draft], above: float = -1) -> float | None:
        """Give a specialty's most hours in its own boxes among the drafts that are verified."""
        hospital, params = self._hospital, self._params
        scored = [(own_hours(hospital, d, name), d) for d in drafts]
        for hours, draft in sorted(scored, key=lambda entry: -entry[0]):
            if hours > above and verify_on_every_date(hospital, draft, params):
                return hours
        return None


def verify_on_every_date(hospital: Hospital, draft: Draft, params: Params) -> Verdict | None:
    """Verify a draft. None if a closure leaves somebody with no box. Raises VerificationError."""
    try:
        diary = build_diary(hospital, draft, params) if hospital.interruptions.closures else None
    except NoPlanError:
        return None
    with TemporaryDirectory(prefix="minga-") as folder:
        write_plan(Path(folder), hospital, draft, params, diary)
        verdict = verify_with_diary(Path(folder), hospital, params)
    verdict.require_valid()
    return verdict
