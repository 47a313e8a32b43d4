"""Other layouts, for when one leaves no agenda: they make room for the crowds that did not fit."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from minga.domain import Baseline, Doctor, Preassignment, blocks_of, hold
from minga.params import Params
from minga.planning.corridors.assign_boxes import assign_boxes, corridor_counts_of
from minga.planning.corridors.corridor_data import (
    Corridor,
    exact_ranges,
    free_ranges,
    list_corridors,
)
from minga.planning.corridors.exact import boxes_moved
from minga.planning.corridors.model import CorridorModel, Ranges
from minga.planning.corridors.nearest_layout import nearest_layout
from minga.rules import Ownership, Valuation
from minga.schedule import list_doctor_days, meetings
from minga.solvers import solver_limits

Crowd = Sequence[Doctor]
"""Doctors who hold a box at the same moment."""


def layout_with_capacity(
    valuation: Valuation,
    counts: Mapping[str, int],
    crowds: Sequence[Crowd],
    failed: Sequence[Preassignment],
    params: Params,
    baseline: Baseline | None = None,
) -> Preassignment | None:
    """Find the best layout that has room for each crowd, with counts nearest to these, or None.

    It lifts at least one of the restrictions that each failed layout put on doctors. With a
    baseline, the best layout is the one that changes the fewest of its owners.
    """

    def restrict(model: CorridorModel) -> None:
        for crowd in crowds:
            _require_capacity(model, crowd)
        for layout in failed:
            _require_difference(model, layout)

    if baseline:
        return nearest_layout(valuation, counts, baseline, params, restrict)
    corridors = list_corridors(valuation, sharing=True)

    def build_model(ranges: Ranges, valued: bool) -> CorridorModel:
        model = CorridorModel(valuation, corridors, ranges, valued=valued)
        restrict(model)
        return model

    free = build_model(free_ranges(valuation), valued=False)
    moved = boxes_moved(free, {name: free.total(name) for name in counts}, counts)
    if (
        free.maximise(
            -moved - free.further_owner_cost(), params.solver.name, solver_limits(params)
        ).value
        is None
    ):
        return None
    nearest = {name: round(free.value_of(free.total(name))) for name in counts}
    best = build_model(exact_ranges(nearest), valued=True)
    result = best.maximise(
        best.value() - best.further_owner_cost(), params.solver.name, solver_limits(params)
    )
    solved = free if result.value is None else best
    return assign_boxes(valuation, solved.joined_corridors(), solved.corridor_counts())


def no_layout_has_room(valuation: Valuation, crowds: Iterable[Crowd], params: Params) -> bool:
    """Tell whether it is proved that no layout, with any counts, can seat each crowd."""
    corridors = list_corridors(valuation, sharing=True)
    model = CorridorModel(valuation, corridors, free_ranges(valuation), valued=False)
    for crowd in crowds:
        _require_capacity(model, crowd)
    return model.maximise(0, params.solver.name, solver_limits(params)).infeasible


def certain_crowds(valuation: Valuation, setup: int) -> list[Crowd]:
    """List the crowds that hold boxes in every agenda, at the busiest moments.

    These are the hospital's busiest moment, and that of each specialty whose corridors are limited.
    """
    hospital = valuation.hospital
    doctor_days = list_doctor_days(hospital)
    present: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, doctor_day in enumerate(doctor_days):
        for block in blocks_of(hold(doctor_day.blocks & ~doctor_day.flexible, setup)):
            present[doctor_day.day, block].append(index)
    crowds = [
        tuple(hospital.doctors[doctor_days[index].doctor] for index in together)
        for some in present.values()
        for _, together in meetings(doctor_days, some)
    ] or [()]
    sizes = [(Counter(doctor.specialty for doctor in crowd), crowd) for crowd in crowds]
    peaks = [
        max(sizes, key=lambda entry: (entry[0][name], len(entry[1])))[1]
        for name in valuation.specialties
        if name in valuation.rules.confined or valuation.rules.avoided_by[name]
    ]
    return list(dict.fromkeys([max(crowds, key=len), *peaks]))


def _require_capacity(model: CorridorModel, crowd: Crowd) -> None:
    """Send each doctor to a corridor that is open to them, and to boxes that admit them."""
    valuation = model.valuation
    selective = valuation.rules.selective
    examples = {valuation.rules.doctor_kind(doctor): doctor for doctor in crowd}
    visitors: dict[tuple[str, str | None], list[Any]] = defaultdict(list)
    for key, number in Counter(map(valuation.rules.doctor_kind, crowd)).items():
        doctor = examples[key]
        seated: list[Any] = []
        hosts = [None, *(name for name in selective if valuation.rules.admits(name, doctor))]
        for corridor in model.corridors:
            here = {host: model.model.amounts.add() for host in hosts}
            for host, amount in here.items():
                visitors[corridor.name, host].append(amount)
            _limit_access(model, doctor, corridor, sum(here.values()))
            seated += here.values()
        model.require(sum(seated) >= number)
    for corridor in model.corridors:
        owned = {name: model.count(name, corridor) for name in selective}
        model.require(sum(visitors[corridor.name, None]) <= corridor.size - sum(owned.values()))
        for name in selective:
            model.require(sum(visitors[corridor.name, name]) <= owned[name])


def _limit_access(model: CorridorModel, doctor: Doctor, corridor: Corridor, seated: Any) -> None:
    valuation = model.valuation
    suitable = sum(valuation.rules.suits(doctor, box) for box in corridor.boxes)
    model.require(seated <= suitable)
    if doctor.specialty in valuation.rules.confined:
        model.require(seated <= suitable * model.present(doctor.specialty, corridor))
    for other in sorted(valuation.rules.avoided_by[doctor.specialty]):
        model.require(seated <= suitable * (1 - model.present(other, corridor)))


def _require_difference(model: CorridorModel, layout: Preassignment) -> None:
    """Lift at least one of the restrictions that this layout puts on doctors."""
    valuation, lifted = model.valuation, []
    corridor_counts = corridor_counts_of(valuation, layout)
    present = Ownership(valuation.hospital, layout).in_corridor
    for name in valuation.specialties:
        for corridor in model.corridors:
            count = corridor_counts[corridor.name].get(name, 0)
            here = count or name in present[corridor.name] - corridor.fixed_presence
            if here and name in valuation.rules.avoided:
                lifted.append(1 - model.present(name, corridor))
            if not here and name in valuation.rules.confined:
                lifted.append(model.present(name, corridor))
            if count and name in valuation.rules.selective:
                lifted.append(model.model.binaries.add())
                most = count - 1 + corridor.size * (1 - lifted[-1])
                model.require(model.count(name, corridor) <= most)
    model.require(sum(lifted) >= 1)
