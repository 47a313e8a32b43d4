"""The reasons for having no plan that can be seen without a solver."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from minga.errors import NoPlanError
from minga.hospital import Hospital
from minga.params import Params
from minga.seating.blocks import blocks_of, hold
from minga.seating.problem import FORBIDDEN, Problem, ownerless_problem
from minga.valuation import Valuation


def require_possible(hospital: Hospital, params: Params) -> None:
    """Raise NoPlanError where counting alone proves that no plan exists."""
    facts = [
        *_ownership(Valuation(hospital, params)),
        *_crowds(ownerless_problem(hospital, params)),
    ]
    if facts:
        raise NoPlanError(facts, proven=True)


def listing(names: Sequence[str], most: int = 8) -> str:
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def _ownership(valuation: Valuation) -> Iterator[str]:
    specialties, boxes = valuation.hospital.specialties, valuation.hospital.boxes
    if (least := sum(specialty.min_boxes for specialty in specialties)) > len(boxes):
        yield (
            f"The {len(specialties)} specialties must own at least {least} boxes between them, "
            f"and there are {len(boxes)} (quota). Lower quotas.min_boxes, or some min_boxes."
        )
    for first, second in valuation.together:
        if (first, second) in valuation.apart:
            yield f"{first} and {second} must be both together and apart."
    for corridor, members in valuation.corridors.items():
        fixed = {owner for box in members for owner in box.fixed_owners}
        for first, second in valuation.apart:
            if first in fixed and second in fixed:
                yield f"{first} and {second} must be apart, but have fixed boxes in {corridor}."


def _crowds(problem: Problem) -> Iterator[str]:
    """More doctors must hold a box at once than the boxes that they may use."""
    hospital = problem.hospital
    holders: dict[tuple[int, int], dict[frozenset[int], list[int]]] = defaultdict(dict)
    for index, duty in enumerate(problem.duties):
        allowed = frozenset((problem.rates[index] > FORBIDDEN).nonzero()[0].tolist())
        if not allowed and not duty.allows(0):
            doctor = hospital.doctors[duty.doctor]
            when = hospital.week.describe(duty.day, blocks_of(duty.blocks))
            yield f"{when}: the rules leave {doctor.name} ({doctor.specialty}) no box at all."
            continue
        for block in blocks_of(hold(duty.blocks & ~duty.flexible, problem.setup)):
            holders[duty.day, block].setdefault(allowed, []).append(duty.doctor)
    moments: dict[tuple[int, tuple[int, ...], tuple[str, ...]], list[int]] = defaultdict(list)
    for (day, block), groups in sorted(holders.items()):
        for allowed in sorted([*groups, frozenset().union(*groups)], key=len):
            doctors = sorted(
                d for within, some in groups.items() if within <= allowed for d in some
            )
            boxes = sorted(box for group in allowed for box in problem.classes[group])
            if len(doctors) > len(boxes):
                names = tuple(hospital.boxes[box].name for box in boxes)
                moments[day, tuple(doctors), names].append(block)
                break
    for (day, crowd, names), blocks in list(moments.items())[:10]:
        yield (
            f"{hospital.week.describe(day, blocks)}: {len(crowd)} doctors need a box, setup "
            f"included ({listing([hospital.doctors[doctor].name for doctor in crowd])}), "
            f"and may use only {len(names)} ({listing(names)})."
        )
