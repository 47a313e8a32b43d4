"""The layout that keeps every rule on ownership, and changes the fewest of a baseline's owners."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from minga.domain import Baseline, Box, Preassignment
from minga.params import Params
from minga.planning.corridors.assign_boxes import assign_boxes
from minga.planning.corridors.corridor_data import (
    Corridor,
    free_ranges,
    list_corridors,
    pinned_doctors,
)
from minga.planning.corridors.exact import boxes_moved
from minga.planning.corridors.model import CorridorModel
from minga.rules import Ownership, Valuation
from minga.solvers import is_set, solver_limits


def is_valid_layout(valuation: Valuation, layout: Preassignment) -> bool:
    """Tell whether a layout keeps every rule on ownership, and lets pinned doctors in."""
    rules, ownership = valuation.rules, Ownership(valuation.hospital, layout)
    pinned = pinned_doctors(valuation)
    return not rules.broken_by(ownership) and all(
        (owners := layout.owners[box.name])
        and not rules.objection(box, owners)
        and all(rules.permits(doctor, box, ownership) for doctor in pinned.get(box.name, ()))
        for box in valuation.hospital.boxes
    )


def nearest_layout(
    valuation: Valuation,
    counts: Mapping[str, int],
    baseline: Baseline,
    params: Params,
    restrict: Callable[[CorridorModel], None] | None = None,
) -> Preassignment | None:
    """Find the layout that changes the fewest first owners, or None if none was found.

    Boxes that must change, or have no owner, go to specialties that fall short of `counts`, and to
    those that use them today. `restrict` adds constraints to the model.
    """
    boxes, old = valuation.hospital.boxes, baseline.preassignment.owners
    carried = Preassignment({box.name: old.get(box.name) or box.fixed_owners for box in boxes})
    known = all(name in valuation.specialties for some in carried.owners.values() for name in some)
    if restrict is None and known and is_valid_layout(valuation, carried):
        return carried
    model = _NearestModel(valuation, baseline)
    if restrict:
        restrict(model)
    # One more box kept outweighs any nearness to the counts, and that any use of a box today.
    short = boxes_moved(model, {name: model.total(name) for name in counts}, counts)
    objective = 4 * len(boxes) * model.kept - 2 * short + model.suited - model.further_owner_cost()
    if model.maximise(objective, params.solver.name, solver_limits(params)).value is None:
        return None
    return _with_old_further_owners(valuation, model.layout(params), baseline)


class _NearestModel(CorridorModel):
    """Stage one with free counts, in which a box may be given by name to a likely owner."""

    def __init__(self, valuation: Valuation, baseline: Baseline) -> None:
        corridors = list_corridors(valuation, sharing=True)
        super().__init__(valuation, corridors, free_ranges(valuation), valued=False)
        self._first = {box: o[0] for box, o in baseline.preassignment.owners.items() if o}
        self._blocks = _blocks_by_box(baseline)
        self._most = 1 + max((sum(used.values()) for used in self._blocks.values()), default=0)
        self._given: dict[str, dict[str, Any]] = {}
        self.kept: Any = 0
        """How many boxes keep their first owner."""
        self.suited: Any = 0
        """Up to one for each box, if its owner uses it today or has other boxes in its corridor."""
        for corridor in corridors:
            groups = self.reserved_for[corridor.name]
            for (_, boxes), takers in zip(corridor.reserved, groups, strict=True):
                self._give(corridor, boxes, takers)
            left = {
                name: self.count(name, corridor)
                - corridor.fixed[name]
                - sum(takers.get(name, 0) for takers in groups)
                for name in self.ranges
            }
            self._give(corridor, corridor.plain, left)

    def _give(self, corridor: Corridor, boxes: list[Box], available: Mapping[str, Any]) -> None:
        """Let specialties take some of these boxes by name, up to the numbers available to them."""
        neighbours = Counter(self._first.get(box.name) for box in corridor.boxes)
        taken: dict[str, list[Any]] = defaultdict(list)
        for box in boxes:
            first, used = self._first.get(box.name), self._blocks[box.name]
            given = self._given[box.name] = {
                name: self.model.binaries.add()
                for name in available
                if name == first or used[name] or (neighbours[name] and first not in available)
            }
            self.require(sum(given.values()) <= 1)
            self.kept += given.get(first or "", 0)
            for name, chosen in given.items():
                taken[name].append(chosen)
                self.suited += (used[name] + neighbours[name] / corridor.size) / self._most * chosen
        for name, chosen in taken.items():
            self.require(sum(chosen) <= available[name])

    def layout(self, params: Params) -> Preassignment:
        """Read the solution, and give out the boxes that it did not give by name."""
        hospital = self.valuation.hospital
        named = {
            box: (name,)
            for box, given in self._given.items()
            for name in given
            if is_set(given[name])
        }
        boxes = tuple(replace(b, owners=named.get(b.name, b.owners)) for b in hospital.boxes)
        valuation = Valuation(replace(hospital, boxes=boxes), params)
        joined = {corridor.name: corridor.joined for corridor in self.joined_corridors()}
        corridors = [replace(c, joined=joined[c.name]) for c in list_corridors(valuation)]
        return assign_boxes(valuation, corridors, self.corridor_counts())


def _blocks_by_box(baseline: Baseline) -> dict[str | None, Counter[str]]:
    """Count the baseline's consultation blocks, by box and specialty."""
    specialty_of = {doctor.name: doctor.specialty for doctor in baseline.hospital.doctors}
    blocks: dict[str | None, Counter[str]] = defaultdict(Counter)
    for seat in baseline.agenda:
        blocks[seat.box][specialty_of[seat.doctor]] += len(seat.consultations)
    return blocks


def _with_old_further_owners(
    valuation: Valuation, layout: Preassignment, baseline: Baseline
) -> Preassignment:
    """Restore the further owners that the rules still allow, and drop new ones that none needs."""

    def set_if_valid(box: Box, owners: tuple[str, ...]) -> None:
        nonlocal layout
        trial = Preassignment(layout.owners | {box.name: owners})
        layout = trial if is_valid_layout(valuation, trial) else layout

    old = baseline.preassignment.owners
    for box in valuation.hospital.boxes:
        for name in old.get(box.name, ())[1:]:
            if name in valuation.specialties and name not in layout.owners[box.name]:
                set_if_valid(box, (*layout.owners[box.name], name))
    for box in valuation.hospital.boxes:
        for name in layout.owners[box.name][1:]:
            if name not in (*old.get(box.name, ()), *box.fixed_owners):
                set_if_valid(box, tuple(n for n in layout.owners[box.name] if n != name))
    return layout
