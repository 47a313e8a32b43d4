"""Carries a pre-assignment over to a hospital whose boxes or specialties may have changed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from minga.corridors import (
    assign_boxes,
    first_counts,
    free_ranges,
    list_corridors,
    nearest_corridor_counts,
)
from minga.domain import Baseline, Box, Hospital, Layouts, Preassignment, listing
from minga.errors import NoPlanError, NoRepairError
from minga.params import Params
from minga.rules import Valuation


def inherit_layout(
    hospital: Hospital, counts: Mapping[str, int], baseline: Baseline, params: Params
) -> Layouts:
    """Every box keeps its owners, and gains no further ones. New boxes, and those of specialties
    that are gone, go to the specialties that fall short of today's `counts`. Raises NoRepairError.
    """
    if baseline.hospital.week.block_minutes != hospital.week.block_minutes:
        raise NoRepairError(["The length of a block has changed."], proven=True)
    known = {specialty.name for specialty in hospital.specialties}
    owners = {
        box.name: tuple(name for name in before if name in known)
        for box in hospital.boxes
        for before in [baseline.preassignment.owners.get(box.name, ())]
    }
    if facts := [fact for box in hospital.boxes for fact in _conflicts(box, owners[box.name])]:
        raise NoRepairError(facts, proven=True)
    boxes = tuple(replace(box, owners=owners[box.name] or box.owners) for box in hospital.boxes)
    valuation = Valuation(replace(hospital, boxes=boxes), params)
    corridors = list_corridors(valuation)
    try:
        layout = assign_boxes(
            valuation, corridors, nearest_corridor_counts(valuation, corridors, counts, params)
        )
    except NoPlanError as error:
        raise NoRepairError([*_broken_rules(valuation)] or error.facts, error.proven) from None
    given = [f"{name} to {layout.owners[name][0]}" for name in owners if not owners[name]]
    notes = (f"Boxes that had no owner went: {listing(given, 20)}.",) if given else ()
    return Layouts((layout,), notes)


def _conflicts(box: Box, owners: tuple[str, ...]) -> Iterator[str]:
    if not owners:
        return
    belongs = f"{box.name} belongs to {listing(owners)}"
    if not set(box.fixed_owners) <= set(owners) or box.fixed_owners[:1] not in ((), owners[:1]):
        yield f"{belongs}, but is now fixed to {listing(box.fixed_owners)} (pin, equipment)."
    elif box.only_for and not set(owners) <= set(box.only_for):
        yield f"{belongs}, but is now only for {listing(box.only_for)} (only_for)."
    elif len(owners) > max(box.max_owners, len(box.fixed_owners)):
        yield f"{belongs}, but its max_owners is now {box.max_owners} (one_owner)."


def _broken_rules(valuation: Valuation) -> Iterator[str]:
    """What the inherited owners break, before any new box is given out."""
    boxes = tuple(box for box in valuation.hospital.boxes if box.fixed_owners)
    layout = Preassignment({box.name: box.fixed_owners for box in boxes})
    counts = first_counts(replace(valuation.hospital, boxes=boxes), layout)
    for name, (fewest, most) in free_ranges(valuation).items():
        if not fewest <= counts[name] <= most:
            limit = f"at least {fewest}" if counts[name] < fewest else f"at most {most}"
            yield f"{name} would own {counts[name]} of the boxes, and must own {limit} (quota)."
    present = [corridor.fixed_presence for corridor in list_corridors(valuation)]
    for first, second in valuation.together:
        if not any({first, second} <= here for here in present):
            yield f"{first} and {second} would share no corridor (together)."
    for first, second in valuation.apart:
        if any({first, second} <= here for here in present):
            yield f"{first} and {second} would share a corridor (apart)."
