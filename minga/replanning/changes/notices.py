"""Who must be told what: the rows of changes.csv."""

from collections.abc import Iterator
from typing import NamedTuple

from minga.domain import DAYS
from minga.replanning.changes.arrangement import boxes_of
from minga.replanning.changes.comparison import ChangedDay, Changes, OwnerChange, describe_shifts
from minga.translation import ENGLISH, Translator


class Notice(NamedTuple):
    """A row of changes.csv: one thing to tell one person."""

    tell: str
    """doctor, or head (of the specialty)."""
    doctor: str
    specialty: str
    day: str
    change: str
    own_rows_changed: str
    old_box: str
    new_box: str
    before: str
    after: str
    message: str


def list_notices(changes: Changes, translate: Translator = ENGLISH) -> list[Notice]:
    """List what to tell each doctor, and then each head of a specialty.

    Only `message` is translated. Programs may rely on the other columns.
    """
    doctors = [_for_doctor(day, translate) for day in changes.days]
    heads = [notice for owner in changes.owners for notice in _for_heads(owner, translate)]
    return doctors + sorted(heads, key=lambda notice: notice.specialty)


def _for_doctor(day: ChangedDay, translate: Translator) -> Notice:
    dates = str(day.recurrence.in_brackets())
    return Notice(
        tell="doctor",
        doctor=day.doctor,
        specialty=day.specialty,
        day=DAYS[day.day],
        change="|".join(day.kinds),
        own_rows_changed="no" if day.doctor_unchanged else "yes",
        old_box="|".join(boxes_of(day.before)),
        new_box="|".join(boxes_of(day.after)),
        before=describe_shifts(day.before) + dates if day.before else "",
        after=describe_shifts(day.after) + dates if day.after else "",
        message=day.sentence(translate),
    )


def _for_heads(owner: OwnerChange, translate: Translator) -> Iterator[Notice]:
    for specialty in dict.fromkeys(owner.before + owner.after):
        yield Notice(
            tell="head",
            doctor="",
            specialty=specialty,
            day="",
            change="owner",
            own_rows_changed="",
            old_box=owner.box if specialty in owner.before else "",
            new_box=owner.box if specialty in owner.after else "",
            before="|".join(owner.before),
            after="|".join(owner.after),
            message=translate(
                "For the head of {specialty}: {news}",
                specialty=specialty,
                news=owner.sentence(translate),
            ),
        )
