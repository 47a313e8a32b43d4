"""The differences between two plans, for people and for programs."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from minga.domain import DAYS, clock
from minga.replanning.changes.arrangement import Shift
from minga.replanning.changes.comparison import ChangedDay, Changes
from minga.replanning.changes.inputs import Difference, InputChange
from minga.translation import ENGLISH, Translator


def as_text(
    changes: Changes, parameters: Sequence[Difference], translate: Translator = ENGLISH
) -> str:
    """List the differences under headings. The text is empty if nothing differs."""
    sections: dict[str, Sequence[object]] = {
        translate("Inputs"): changes.inputs,
        translate("Parameters"): parameters,
        translate("Owners"): changes.owners,
        translate("Doctors' days"): changes.days,
    }
    return "\n\n".join(
        "\n  ".join((title, *map(translate.render, items)))
        for title, items in sections.items()
        if items
    )


def as_data(changes: Changes, parameters: Sequence[Difference]) -> dict[str, Any]:
    """List the differences as `minga diff --json` prints them."""
    return {
        "inputs": [_input(change) for change in changes.inputs],
        "parameters": [asdict(difference) for difference in parameters],
        "owners": [asdict(owner) for owner in changes.owners],
        "days": [_day(day) for day in changes.days],
    }


def _input(change: InputChange) -> dict[str, Any]:
    return {field: value for field, value in asdict(change).items() if field != "pin"}


def _day(day: ChangedDay) -> dict[str, Any]:
    return {
        "doctor": day.doctor,
        "specialty": day.specialty,
        "day": DAYS[day.day],
        **day.recurrence.fields(),
        "changes": day.kinds,
        "doctor_unchanged": day.doctor_unchanged,
        "before": [_shift(shift) for shift in day.before],
        "after": [_shift(shift) for shift in day.after],
    }


def _shift(shift: Shift) -> dict[str, Any]:
    fields = {"start": clock(shift.start), "end": clock(shift.end), "box": shift.box or None}
    return fields | {"unseated": True} if shift.unseated else fields
