"""A plan by the clock, so that plans with other block lengths, or edited by hand, compare."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from minga.domain import Baseline, Draft, Hospital, Week, runs
from minga.translation import Translatable, Translator

clock = Week(block_minutes=1).clock

DayKey = tuple[str, int]


@dataclass(frozen=True, order=True)
class Spell(Translatable):
    """Times are minutes from midnight. A procedure has no box, nor has an unseated shift."""

    start: int
    end: int
    box: str = ""
    unseated: bool = False

    @property
    def times(self) -> str:
        return f"{clock(self.start)}–{clock(self.end)}"

    def sentence(self, translate: Translator) -> str:
        if self.unseated:
            return translate("{times} without a box", times=self.times)
        if self.box:
            return translate("{times} in box {box}", times=self.times, box=self.box)
        return translate("{times} procedures", times=self.times)


@dataclass(frozen=True)
class Arrangement:
    hospital: Hospital
    owners: dict[str, tuple[str, ...]]
    days: dict[DayKey, tuple[Spell, ...]]
    """Each doctor's day, as its unbroken runs in order."""

    @property
    def partial(self) -> bool:
        return any(spell.unseated for day in self.days.values() for spell in day)

    @classmethod
    def of(cls, hospital: Hospital, plan: Baseline | Draft) -> Self:
        length = hospital.week.block_minutes
        spells = (
            ((seat.doctor, seat.day), Spell(start * length, end * length, box, unseated))
            for seat in plan.agenda
            for blocks, box, unseated in (
                (seat.consultations, seat.box or "", False),
                (seat.procedures, "", False),
                (seat.unseated, "", True),
            )
            for start, end in runs(blocks)
        )
        return cls(hospital, plan.preassignment.owners, by_day(spells))


def by_day(spells: Iterable[tuple[DayKey, Spell]]) -> dict[DayKey, tuple[Spell, ...]]:
    """Spells that touch, in one place, become one."""
    days: dict[DayKey, list[Spell]] = defaultdict(list)
    for doctor_day, spell in sorted(spells):
        day = days[doctor_day]
        place = spell.box, spell.unseated
        if day and (day[-1].box, day[-1].unseated) == place and day[-1].end >= spell.start:
            day[-1] = Spell(day[-1].start, max(day[-1].end, spell.end), *place)
        else:
            day.append(spell)
    return {doctor_day: tuple(day) for doctor_day, day in days.items()}


def boxes_of(day: Iterable[Spell]) -> tuple[str, ...]:
    """At most one, unless the plan was edited by hand."""
    return tuple(dict.fromkeys(spell.box for spell in day if spell.box))


def minutes_of(day: Iterable[Spell]) -> set[int]:
    return {minute for spell in day for minute in range(spell.start, spell.end)}


def procedures_of(day: Iterable[Spell]) -> set[int]:
    return minutes_of(spell for spell in day if not (spell.box or spell.unseated))


def unseated_of(day: Iterable[Spell]) -> set[int]:
    return minutes_of(spell for spell in day if spell.unseated)
