"""Stage two for given box counts, relaxed so that it covers every layout."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from minga.hospital import Box, Doctor, Hospital
from minga.params import Params
from minga.seating.problem import FORBIDDEN, Problem, duty_rates, list_duties
from minga.valuation import Valuation


def counts_problem(hospital: Hospital, counts: Mapping[str, int], params: Params) -> Problem:
    """Each specialty's boxes form a class that is nowhere in particular.

    The corridor bonus is granted wherever some layout might grant it. `pin`, `stays_in_corridor`
    and the `only_for` of boxes with no fixed owner are dropped. So no layout gives any doctor more.
    """
    valuation = Valuation(hospital, params)
    kinds = Counter(replace(box, name="") for box in hospital.boxes if box.fixed_owners)
    fixed = Counter(box.fixed_owners[0] for box in hospital.boxes if box.fixed_owners)
    for name, count in counts.items():
        if count > fixed[name]:
            kinds[Box("", "", owners=(name,))] = count - fixed[name]
    further = {owner for box in hospital.boxes for owner in box.fixed_owners[1:]}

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
        return valuation.box_points(doctor, owners) + params.values.own_corridor * bool(neighbours)

    duties = list_duties(hospital)
    rates = duty_rates(hospital, params, duties, lambda d: [points(d, box) for box in kinds])
    numbers = iter(range(len(hospital.boxes)))
    classes = tuple(tuple(next(numbers) for _ in range(size)) for size in kinds.values())
    return Problem(hospital, params.rules.setup_blocks, duties, classes, rates)
