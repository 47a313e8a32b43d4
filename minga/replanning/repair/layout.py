"""Carries a pre-assignment over to a hospital whose boxes or specialties may have changed."""

from collections.abc import Mapping
from dataclasses import replace

from minga.domain import Baseline, Hospital, Layouts
from minga.errors import NoPlanError, NoRepairError
from minga.params import Params
from minga.planning.corridors import assign_boxes, list_corridors, nearest_corridor_counts
from minga.rules import Ownership, RuleBook, Valuation
from minga.translation import listing, message


def inherit_layout(
    hospital: Hospital, counts: Mapping[str, int], baseline: Baseline, params: Params
) -> Layouts:
    """Carry the baseline's layout over to today's hospital. Raises NoRepairError.

    Every box keeps its owners, and gains no further ones. New boxes, and those of specialties that
    are gone, go to the specialties that fall short of today's `counts`.
    """
    if baseline.hospital.week.block_minutes != hospital.week.block_minutes:
        raise NoRepairError([message("The length of a block has changed.")], proven=True)
    known = {specialty.name for specialty in hospital.specialties}
    owners = {
        box.name: tuple(name for name in before if name in known)
        for box in hospital.boxes
        for before in [baseline.preassignment.owners.get(box.name, ())]
    }
    rules = RuleBook(hospital, params)
    if facts := [
        message(
            "{box} belongs to {owners}, but {objection}.",
            box=box.name,
            owners=listing(owners[box.name]),
            objection=objection,
        )
        for box in hospital.boxes
        if owners[box.name] and (objection := rules.objection(box, owners[box.name]))
    ]:
        raise NoRepairError(facts, proven=True)
    boxes = tuple(replace(box, owners=owners[box.name] or box.owners) for box in hospital.boxes)
    valuation = Valuation(replace(hospital, boxes=boxes), params)
    corridors = list_corridors(valuation)
    try:
        layout = assign_boxes(
            valuation, corridors, nearest_corridor_counts(valuation, corridors, counts, params)
        )
    except NoPlanError as error:
        broken = rules.broken_by(Ownership.fixed(valuation.hospital))
        raise NoRepairError(broken or error.facts, error.proven) from None
    given = [
        message("{name} to {owners}", name=name, owners=layout.owners[name][0])
        for name in owners
        if not owners[name]
    ]
    notes = (
        (message("Boxes that had no owner went: {given}.", given=listing(given, 20)),)
        if given
        else ()
    )
    return Layouts((layout,), notes)
