"""Stage two for given box counts, relaxed so that it covers every layout."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from minga.agenda import FORBIDDEN, AgendaProblem, doctor_day_rates, list_doctor_days
from minga.domain import Box, Doctor, Hospital
from minga.params import Params
from minga.rules import Valuation, possible_further_owners, vacancies


def counts_problem(hospital: Hospital, counts: Mapping[str, int], params: Params) -> AgendaProblem:
    """Each specialty's boxes form a class that is nowhere in particular.

    The corridor bonus is granted wherever some layout might grant it. `pin`, `stays_in_corridor`
    and the `only_for` of boxes with no fixed owner are dropped. So no layout gives any doctor more.
    A box with a vacancy counts as belonging to everyone who could fill it.
    """
    valuation = Valuation(hospital, params)
    kinds = _kinds_of_boxes(hospital, counts)
    joining = {box: possible_further_owners(hospital, box) for box in kinds}
    further = {owner for box in kinds for owner in box.fixed_owners[1:] + joining[box]}

    def points(doctor: Doctor, box: Box) -> float:
        owners, own = box.fixed_owners, doctor.specialty
        admitted = all(valuation.admits(owner, doctor) for owner in owners)
        if not (
            admitted and valuation.suits(doctor, box) and valuation.avoids[own].isdisjoint(owners)
        ):
            return FORBIDDEN
        neighbours = (counts[own] or own in further) and valuation.apart_from[own].isdisjoint(
            owners
        )
        bonus = params.values.own_corridor * bool(neighbours)
        return valuation.box_points(doctor, owners + joining[box]) + bonus

    doctor_days = list_doctor_days(hospital)
    rates = doctor_day_rates(
        hospital, params, doctor_days, lambda d: [points(d, box) for box in kinds]
    )
    numbers = count()
    classes = tuple(tuple(next(numbers) for _ in range(size)) for size in kinds.values())
    return AgendaProblem(hospital, params.rules.setup_blocks, doctor_days, classes, rates)


def _kinds_of_boxes(hospital: Hospital, counts: Mapping[str, int]) -> Counter[Box]:
    """Any specialty's count may take in the shared boxes with no fixed owner, or may not.

    So they come on top of the counts, and the kinds may hold more boxes than the hospital.
    """
    kinds = Counter(replace(box, name="") for box in hospital.boxes if box.fixed_owners)
    fixed = Counter(box.fixed_owners[0] for box in hospital.boxes if box.fixed_owners)
    free = [box for box in hospital.boxes if not box.fixed_owners]
    shared = Counter(Box("", "", only_for=b.only_for, max_owners=2) for b in free if vacancies(b))
    for name, boxes in counts.items():
        if (unshared := min(boxes - fixed[name], len(free) - shared.total())) > 0:
            kinds[Box("", "", owners=(name,))] = unshared
    return kinds + shared
