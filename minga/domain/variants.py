"""A hospital with fewer boxes, or with some doctors' days moved."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from minga.domain.capacity import DayChange
from minga.domain.hospital import Hospital


def without_boxes(hospital: Hospital, names: Collection[str]) -> Hospital:
    """Take boxes away, with their pins and closures."""
    closures = tuple(c for c in hospital.interruptions.closures if c.box not in names)
    return replace(
        hospital,
        boxes=tuple(box for box in hospital.boxes if box.name not in names),
        pins=tuple(pin for pin in hospital.pins if pin.box not in names),
        interruptions=replace(hospital.interruptions, closures=closures),
    )


def with_changes(hospital: Hospital, changes: Iterable[DayChange]) -> Hospital:
    """Move all of a doctor's rows on a weekday, with their breaks and their procedure times.

    The caller sees to it that each change is of whole blocks, and stays within the week.
    """
    steps = {(c.doctor, c.day): c.minutes // hospital.week.block_minutes for c in changes}
    doctors = (
        replace(d, workdays=tuple(r.shifted(steps.get((d.name, r.day), 0)) for r in d.workdays))
        for d in hospital.doctors
    )
    return replace(hospital, doctors=tuple(doctors))
