"""Shrinks a case with no plan to a few facts that still, provably, have none."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TypeVar

import numpy as np

from minga.domain import blocks_of, busiest_groups, describe_time, hold, name_doctors
from minga.errors import NoPlanError
from minga.questions.no_plan import proofs
from minga.questions.no_plan.counting import require_possible
from minga.questions.no_plan.trials import ownerless, rules_of
from minga.rules import Case, Restriction
from minga.schedule import FORBIDDEN, AgendaProblem
from minga.solvers import out_of_time
from minga.translation import listing, message

Item = TypeVar("Item")
Proof = Callable[[Case], bool]
PROOFS: tuple[Proof, ...] = (
    proofs.by_ownership,
    proofs.by_prices,
    proofs.by_crowds,
    proofs.by_seating,
    proofs.by_whole_model,
)
MOST_TRIALS = 30
"""For each of the doctor-days and the restrictions. Past it, the set is only less small."""
MOST_DATES_SHOWN = 4
"""Of one weekday's sets of dates on which different doctors meet."""


@dataclass(frozen=True)
class Contradiction:
    """Facts that cannot all hold, whether that is proven, and the restrictions among them."""

    facts: tuple[str, ...]
    proven: bool
    restrictions: tuple[Restriction, ...]
    """Those worth trying to lift."""


def find_conflict(case: Case, facts: tuple[str, ...], proven: bool) -> Contradiction:
    """Find a small set of facts that leave a case with no plan.

    `facts` and `proven` are what the planner knew. They stand where no proof here succeeds.
    """
    everything = rules_of(case).restrictions()
    try:
        require_possible(case.hospital, case.params)
    except NoPlanError as error:
        return Contradiction(error.facts, True, tuple(everything))
    # A planner that gave up has solved the stranded days exactly, and with no less effort.
    untried = [p for p in PROOFS if proven or not facts or p is not proofs.by_seating]
    proof = next((proof for proof in untried if not out_of_time() and proof(case)), None)
    if proof is None:
        return Contradiction(facts, proven, tuple(r for r in everything if r.binds_everyone))
    small = case
    if proof is proofs.by_prices and (blamed := proofs.blamed_by_prices(case)):
        small = case.only(blamed) if proof(case.only(blamed)) else case
    if proof is not proofs.by_ownership:
        days = sorted({day for _, day in small.doctor_days()})
        small = _only_days(
            small, _shrink(days, lambda kept: _proved(proof, _only_days(small, kept)))
        )
        # With a specialty's doctor-days side by side, whole specialties drop out at one trial.
        specialty = {doctor.name: doctor.specialty for doctor in case.hospital.doctors}
        keys = sorted(small.doctor_days(), key=lambda pair: specialty[pair[0]])
        small = case.only(_shrink(keys, lambda kept: _proved(proof, case.only(kept))))

    def keeping(kept: Sequence[Restriction]) -> Case:
        return reduce(lambda lifted, r: lifted if r in kept else r.lift(lifted), everything, small)

    restrictions = _shrink(everything, lambda kept: proof(keeping(kept)))
    if proof is proofs.by_ownership:
        demand = [
            message(
                "Every box needs an owner (one_owner). {corridors}",
                corridors=_describe_corridors(case),
            )
        ]
    else:
        demand = list(_describe_demand(keeping(restrictions)))
        if proof not in (proofs.by_prices, proofs.by_seating):
            demand.append(_describe_corridors(case))
    return Contradiction((*demand, *(r.fact for r in restrictions)), True, tuple(restrictions))


def _only_days(case: Case, days: Sequence[int]) -> Case:
    return case.only([key for key in case.doctor_days() if key[1] in days])


def _proved(proof: Proof, case: Case) -> bool:
    return bool(case.hospital.doctors) and proof(case)


def _shrink(items: Sequence[Item], still_proved: Callable[[list[Item]], bool]) -> list[Item]:
    """Drop ever smaller runs of items, as long as what is left is still proved impossible."""
    kept, size, trials = list(items), len(items), 0
    while size:
        start = 0
        while start < len(kept) and trials < MOST_TRIALS and not out_of_time():
            fewer, trials = kept[:start] + kept[start + size :], trials + 1
            if still_proved(fewer):
                kept = fewer
            else:
                start += size
        size = min((size + 1) // 2, len(kept)) if size > 1 else 0
    return kept


def _crowded_dates(problem: AgendaProblem) -> Iterator[tuple[int, int, list[int]]]:
    """Yield each weekday's most crowded sets of dates, each with its doctor-days."""
    for day, today in enumerate(problem.on_day):
        masks = {index: problem.doctor_days[index].dates for index in today}
        groups = [
            (day, dates, [index for index in today if masks[index] & dates])
            for dates in busiest_groups(masks.values())
        ]
        yield from sorted(groups, key=lambda group: -len(group[2]))[:MOST_DATES_SHOWN]


def _describe_demand(case: Case) -> Iterator[str]:
    """Say, for each day that is left, when most of its doctors meet, who, and in which boxes."""
    problem, hospital = ownerless(case), case.hospital
    for day, dates, today in _crowded_dates(problem):
        doctor_days = [problem.doctor_days[doctor_day] for doctor_day in today]
        present = Counter(block for d in doctor_days for block in blocks_of(d.blocks))
        holds = {
            (d.doctor, b) for d in doctor_days for b in blocks_of(hold(d.blocks, problem.setup))
        }
        holding = Counter(block for _, block in holds)
        counts = present if max(present.values()) == max(holding.values()) else holding
        peak = [block for block, count in counts.items() if count == max(counts.values())]
        doctors = [hospital.doctors[n] for n in dict.fromkeys(d.doctor for d in doctor_days)]
        usable = np.flatnonzero(problem.rates[today].max(axis=0) > FORBIDDEN)
        boxes = sorted(
            hospital.boxes[box].name for box_class in usable for box in problem.classes[box_class]
        )
        who = name_doctors(doctors)
        need = (
            message("each need a box of their own") if len(doctors) > 1 else message("needs a box")
        )
        among = (
            message(", among {boxes}", boxes=listing(boxes))
            if 0 < len(boxes) < min(len(hospital.boxes), 9)
            else ""
        )
        when = describe_time(hospital, day, peak, dates)
        yield message(
            "{when}: {who} {need}{among} (one_doctor, one_box_a_day).",
            when=when,
            who=who,
            need=need,
            among=among,
        )
    if problem.is_dated:
        yield message("A row keeps one box on all its dates, as do rows that meet.")
    if flexible := [doctor for doctor in hospital.doctors if doctor.procedure_blocks]:
        blocks = listing(
            [
                message(
                    "{doctor} has {procedure_blocks}",
                    doctor=doctor.name,
                    procedure_blocks=doctor.procedure_blocks,
                )
                for doctor in flexible
            ]
        )
        yield message(
            "No timing of the procedure blocks frees enough: {blocks} (procedures).", blocks=blocks
        )


def _describe_corridors(case: Case) -> str:
    sizes = Counter(box.corridor for box in case.hospital.boxes)
    corridors = listing(
        [message("{size} in {name}", size=size, name=name) for name, size in sizes.items()]
    )
    return message("The boxes by corridor: {corridors}.", corridors=corridors)
