"""Tiny hospitals in a line or two. Times are blocks from midnight: 16 is 08:00."""

from pathlib import Path

from minga.domain import Box, Doctor, Hospital, Recurrence, Relation, Specialty, Workday

SAMPLE = Path(__file__).parent.parent / "data" / "raw"
MON, TUE, WED = 0, 1, 2


def doctor(name, specialty, *days, closed=(), **details):
    """One list of blocks a day, from Monday on. `closed` blocks allow no procedures."""
    workdays = tuple(
        Workday(day, tuple(blocks), tuple(block for block in blocks if block in closed))
        for day, blocks in enumerate(days)
        if blocks
    )
    return Doctor(name, specialty, workdays, **details)


def dated(name, *rows, specialty="Eye", **details):
    """Each row is a day, its blocks, and any of the weeks, first date and last date."""
    workdays = (
        Workday(day, tuple(blocks), (), Recurrence(*recurrence))
        for day, blocks, *recurrence in rows
    )
    return Doctor(name, specialty, tuple(workdays), **details)


def box(name, **details):
    """The name's first character is its corridor."""
    return Box(name, name[0], **details)


def hospital(doctors, boxes, specialties=(), relations=(), pins=()):
    """Specialties that are not listed get the defaults."""
    named = {d.specialty: Specialty(d.specialty) for d in doctors}
    named |= {s.name: s for s in specialties}
    return Hospital(
        tuple(sorted(doctors, key=lambda d: d.name)),
        tuple(sorted(boxes, key=lambda b: b.name)),
        tuple(named[name] for name in sorted(named)),
        tuple(Relation(*relation) for relation in relations),
        tuple(pins),
    )
