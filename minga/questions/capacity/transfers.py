"""Finds the boxes that could pass to the worst-served specialty, and the limits that pass them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from minga.domain import CapacityResult, Draft, Hospital, SpecialtyNeed, Transfer
from minga.params import Params
from minga.questions.capacity.hours import own_hours
from minga.questions.capacity.needs import find_needs, givers_and_takers, verify_on_every_date
from minga.questions.capacity.trials import Trials
from minga.replanning.moves import OneTransfer
from minga.rules import first_owners
from minga.translation import message

MOST_GIVERS = 6
"""So many specialties that can give a box are compared."""
BOXES_A_GIVER = 2
MOST_NAMED = 3


@dataclass(frozen=True)
class TransfersJob:
    """Today's hospital and its verified plan, with what a box means to each specialty there."""

    hospital: Hospital
    params: Params
    draft: Draft
    needs: tuple[SpecialtyNeed, ...]


def with_needs(
    found: CapacityResult, today: Hospital, relaxed: Hospital, trials: Trials
) -> CapacityResult:
    """Add who needs a box most to a result, if it has a plan for today.

    One box fewer or more keeps the limits of `relaxed`. A transfer is advice, so it keeps today's.
    """
    if found.today is None:
        return found
    needs = find_needs(relaxed, found.today.draft, found.params, trials)
    if (worst := worst_served(needs)) is None:
        return replace(found, specialties=needs)
    job = TransfersJob(today, found.params, found.today.draft, needs)
    (transfers,) = trials.run(message("Boxes for the worst served"), find_transfers, [job])
    return replace(found, specialties=needs, worst_served=worst.specialty, transfers=transfers)


def worst_served(needs: Iterable[SpecialtyNeed]) -> SpecialtyNeed | None:
    """Find the specialty with the lowest share of its hours at home. None if all have every hour.

    Of two with the same share, it is the one with more hours.
    """
    short = (need for need in needs if need.at_home < need.hours)
    return min(short, key=lambda n: (_share(n.at_home, n), -n.hours), default=None)


def find_transfers(job: TransfersJob) -> tuple[Transfer, ...]:
    """List ways to give the worst-served specialty one more box, the fairest first.

    The fairest leaves the worse off of the two with the largest share of hours in its own boxes.
    """
    taker = worst_served(job.needs)
    if taker is None or taker.more is None or taker.more <= taker.reseated:
        return ()
    able, _ = givers_and_takers(job.hospital, job.draft, job.params)
    givers = [need for need in job.needs if need.specialty in able and need is not taker]
    givers.sort(key=lambda need: -_share(need.fewer or 0, need))
    search = OneTransfer(job.hospital, job.draft, job.params)
    found = (best for giver in givers for best in islice(_transfers(job, search, giver, taker), 1))
    ranked = sorted(islice(found, MOST_GIVERS), key=lambda entry: entry[0], reverse=True)
    return tuple(transfer for _, transfer in ranked[:MOST_NAMED])


def _transfers(
    job: TransfersJob, search: OneTransfer, giver: SpecialtyNeed, taker: SpecialtyNeed
) -> Iterator[tuple[list[float], Transfer]]:
    """Yield verified transfers from one giver that help, the fairest first, with both shares."""
    names = taker.specialty, giver.specialty
    counts = first_owners(job.draft.preassignment, job.hospital.boxes)
    least, most = counts[taker.specialty] + 1, counts[giver.specialty] - 1
    limited = _with_limits(job.hospital, taker.specialty, least, giver.specialty, most)
    plans = []
    for tried in search.to(taker.specialty, [giver.specialty])[:BOXES_A_GIVER]:
        for draft in search.plans(names, tried):
            gained, kept = (own_hours(job.hospital, draft, name) for name in names)
            shares = sorted((_share(gained, taker), _share(kept, giver)))
            if gained > taker.reseated:
                plans.append((shares, tried.box, gained, kept, draft))
    for shares, box, gained, kept, draft in sorted(plans, key=lambda plan: plan[0], reverse=True):
        if verdict := verify_on_every_date(limited, draft, job.params):
            before = {seat.key: seat.box for seat in job.draft.agenda}
            moved = {(s.doctor, s.day) for s in draft.agenda if s.box != before.get(s.key)}
            transfer = Transfer(
                box=box,
                giver=giver.specialty,
                taker=taker.specialty,
                min_boxes=least,
                max_boxes=most,
                taker_hours=gained,
                giver_hours=kept,
                doctor_days=len(moved),
                draft=draft,
                verdict=verdict,
            )
            yield shares, transfer


def _with_limits(hospital: Hospital, taker: str, least: int, giver: str, most: int) -> Hospital:
    specialties = {specialty.name: specialty for specialty in hospital.specialties}
    specialties[taker] = replace(specialties[taker], min_boxes=least)
    specialties[giver] = replace(specialties[giver], max_boxes=most)
    return replace(hospital, specialties=tuple(specialties.values()))


def _share(hours: float, need: SpecialtyNeed) -> float:
    """Give some hours as a share of a specialty's. One with no hours lacks nothing."""
    return round(hours / need.hours, 6) if need.hours else 1
