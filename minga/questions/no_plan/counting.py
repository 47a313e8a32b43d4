"""The reasons for having no plan that can be seen without a solver."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from minga.domain import (
    EVERY_DATE,
    Box,
    Doctor,
    Hospital,
    blocks_of,
    describe_time,
    hold,
    name_doctors,
)
from minga.errors import NoPlanError
from minga.params import Params
from minga.rules import Ownership, Rule, RuleBook
from minga.schedule import FORBIDDEN, AgendaProblem, meetings, ownerless_problem
from minga.translation import join, listing, message, plural

MOST_SHOWN = 8


@dataclass(frozen=True)
class Shortage:
    """Blocks in which more doctors must hold a box than there are boxes that they may use."""

    day: int
    blocks: tuple[int, ...]
    doctors: tuple[Doctor, ...]
    boxes: tuple[Box, ...]
    through_setup: bool = False
    dates: int = EVERY_DATE
    """The date mask of the dates on which these doctors meet."""


def require_possible(hospital: Hospital, params: Params) -> None:
    """Raise NoPlanError where counting alone proves that no plan exists."""
    if facts := _obstacles(hospital, params):
        raise NoPlanError(facts, proven=True)


@lru_cache(maxsize=2)
def _obstacles(hospital: Hospital, params: Params) -> tuple[str, ...]:
    """A command asks this before it starts Prefect, and again in a stage, after warming up."""
    rules = RuleBook(hospital, params)
    facts = rules.contradictions()
    if not params.agenda.partial:
        worst = worst_shortages(ownerless_problem(hospital, params))
        facts += [describe_shortage(rules, shortage) for shortage in worst[:MOST_SHOWN]]
        if len(worst) > MOST_SHOWN:
            facts.append(
                message("There are {n} more shortages like these.", n=len(worst) - MOST_SHOWN)
            )
    return tuple(facts)


def shortages(problem: AgendaProblem, setup: int) -> Iterator[Shortage]:
    """Yield a shortage for each block, set of boxes and set of doctors that has one.

    Blocks that might be procedures do not count.
    """
    hospital, doctor_days = problem.hospital, problem.doctor_days
    holders: dict[tuple[int, int], dict[frozenset[int], list[int]]] = defaultdict(dict)
    permitted, sizes = problem.rates > FORBIDDEN, list(map(len, problem.classes))
    sets: dict[bytes, frozenset[int]] = {}
    room_in = cache(lambda allowed: sum(sizes[box_class] for box_class in allowed))
    for index, (doctor_day, row) in enumerate(zip(doctor_days, permitted, strict=True)):
        if (key := row.tobytes()) not in sets:
            sets[key] = frozenset(row.nonzero()[0].tolist())
        allowed = sets[key]
        if not allowed and not doctor_day.allows(0):
            doctor = hospital.doctors[doctor_day.doctor]
            blocks = tuple(blocks_of(doctor_day.blocks))
            yield Shortage(doctor_day.day, blocks, (doctor,), (), dates=doctor_day.dates)
            continue
        for block in blocks_of(hold(doctor_day.blocks & ~doctor_day.flexible, setup)):
            holders[doctor_day.day, block].setdefault(allowed, []).append(index)
    for (day, block), groups in sorted(holders.items()):
        everyone = sum(map(len, groups.values()))
        for allowed in dict.fromkeys([*groups, frozenset().union(*groups)]):
            if (room := room_in(allowed)) >= everyone:
                continue
            present = [d for within, some in groups.items() if within <= allowed for d in some]
            if len(present) <= room:
                continue
            for dates, together in meetings(doctor_days, present):
                if len(together) > room:
                    crowd = tuple(hospital.doctors[doctor_days[d].doctor] for d in sorted(together))
                    numbers = sorted(
                        box for box_class in allowed for box in problem.classes[box_class]
                    )
                    boxes = tuple(hospital.boxes[box] for box in numbers)
                    yield Shortage(day, (block,), crowd, boxes, setup > 0, dates)


def worst_shortages(problem: AgendaProblem) -> list[Shortage]:
    """List the largest shortage of each day and set of boxes, with all the blocks that it lasts.

    Where doctors truly overlap, the setup is left out of it.
    """
    found: dict[tuple[int, tuple[Box, ...], str], list[Shortage]] = {}
    for setup in dict.fromkeys((0, problem.setup)):
        plain = set(found)
        for shortage in shortages(problem, setup):
            key = shortage.day, shortage.boxes, "" if shortage.boxes else shortage.doctors[0].name
            if key not in plain:
                found.setdefault(key, []).append(shortage)
    worst = []
    for alike in found.values():
        top = max(alike, key=lambda shortage: len(shortage.doctors))
        same = (s for s in alike if (s.doctors, s.dates) == (top.doctors, top.dates))
        worst.append(replace(top, blocks=tuple(sorted({b for s in same for b in s.blocks}))))
    return sorted(worst, key=lambda shortage: (len(shortage.boxes), shortage.day, shortage.blocks))


def describe_shortage(rules: RuleBook, shortage: Shortage) -> str:
    """Say who lacks a box, when, and by which rules.

    For instance: Tuesday 09:00–11:00: D1 and D2 (Eye) both need the one equipped box, A1.
    """
    doctors, boxes = shortage.doctors, shortage.boxes
    limiting = _limiting_rules(rules, shortage)
    causes = [rule.name for rule in limiting]
    who = name_doctors(doctors)
    when = describe_time(rules.hospital, shortage.day, shortage.blocks, shortage.dates)
    if not boxes:
        return message(
            "{when}: {who} may use no box at all ({causes}).",
            when=when,
            who=who,
            causes=", ".join(causes),
        )
    where = plural(len(boxes), "the one box", "the {n} boxes")
    if len(limiting) == 1 and (kind := limiting[0].box_adjective):
        where = plural(len(boxes), "the one {kind} box", "the {n} {kind} boxes", kind=message(kind))
    need = (
        message("both need")
        if len(doctors) == 2
        else message("are {n} doctors who all need", n=len(doctors))
    )
    need = need if len(doctors) > 1 else message("needs")
    causes.append("setup" if shortage.through_setup else "one_doctor")
    setup = message(", counting the setup after each shift") if shortage.through_setup else ""
    names = listing([box.name for box in boxes])
    return (
        when
        + ": "
        + join(" ", (who, need, where))
        + ", "
        + names
        + setup
        + f" ({', '.join(causes)})."
    )


def _limiting_rules(rules: RuleBook, shortage: Shortage) -> list[Rule]:
    """List the rules that keep these doctors from the other boxes: just one, if it is enough."""
    ownership, usable = Ownership.fixed(rules.hospital), set(shortage.boxes)
    causes = [
        rules.forbidding(doctor, shortage.day, box, ownership, complete=False)
        for box in rules.hospital.boxes
        if box not in usable
        for doctor in shortage.doctors
    ]
    involved = [rule for rule in rules.rules if any(rule in cause for cause in causes)]
    return next(([rule] for rule in involved if all(rule in cause for cause in causes)), involved)
