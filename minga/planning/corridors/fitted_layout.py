"""A layout that is fitted to an agenda, for where the agenda is the harder of the two to find."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Baseline, Box, Doctor, Preassignment
from minga.params import Params
from minga.planning.corridors.model import CorridorModel
from minga.planning.corridors.nearest_layout import nearest_layout
from minga.rules import Ownership, Valuation
from minga.schedule import Schedule


def fitted_layout(
    schedule: Schedule, counts: Mapping[str, int], near: Baseline, params: Params
) -> Preassignment | None:
    """Find the layout nearest to a baseline's that allows every seat of a seating, or None."""
    problem, hospital = schedule.problem, schedule.problem.hospital
    rules = Valuation(hospital, params).rules
    users: dict[Box, list[Doctor]] = defaultdict(list)
    for task, row in enumerate(problem.doctor_days):
        for number in schedule[task].resources:
            users[hospital.boxes[number]].append(hospital.doctors[row.doctor])
    boxes = []
    for box in hospital.boxes:
        allowed = rules.allowed_owners(box)
        hosts = tuple(name for name in allowed if all(rules.admits(name, d) for d in users[box]))
        if not hosts:
            return None
        boxes.append(box if box.fixed_owners or hosts == allowed else replace(box, only_for=hosts))

    def open_corridors(model: CorridorModel) -> None:
        for corridor in model.corridors:
            here = (box for box in hospital.boxes if box.corridor == corridor.name)
            for name in sorted({doctor.specialty for box in here for doctor in users[box]}):
                if name in rules.confined:
                    model.require(model.present(name, corridor) >= 1)
                for other in sorted(rules.avoided_by[name]):
                    model.require(model.present(other, corridor) <= 0)

    narrowed = Valuation(replace(hospital, boxes=tuple(boxes)), params)
    if (layout := nearest_layout(narrowed, counts, near, params, open_corridors)) is None:
        return None
    ownership = Ownership(hospital, layout)
    fits = all(rules.permits(doctor, box, ownership) for box in users for doctor in users[box])
    return layout if fits else None
