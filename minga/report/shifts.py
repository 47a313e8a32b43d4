"""A plan as a list of shifts, which each report lays out in its own way."""

from collections import defaultdict
from dataclasses import dataclass
from math import ceil

from minga.analysis.changes import Arrangement, Spell
from minga.domain import Baseline, Draft, Hospital, PlanResult
from minga.translation import Translator, phrase


@dataclass(frozen=True, order=True)
class Shift:
    """One doctor's unbroken time in one place. Shifts sort by the clock."""

    day: int
    spell: Spell
    doctor: str
    specialty: str

    @property
    def hours(self) -> float:
        return (self.spell.end - self.spell.start) / 60

    @property
    def activity(self) -> str:
        consults = self.spell.box or self.spell.unseated
        return phrase("Consultation") if consults else phrase("Procedure")


def list_shifts(hospital: Hospital, plan: Baseline | Draft) -> list[Shift]:
    """By doctor, day and time."""
    specialty_of = {doctor.name: doctor.specialty for doctor in hospital.doctors}
    return [
        Shift(day, spell, doctor, specialty_of[doctor])
        for (doctor, day), spells in Arrangement.of(hospital, plan).days.items()
        for spell in spells
    ]


def by_box_and_day(shifts: list[Shift]) -> defaultdict[tuple[str, int], list[Shift]]:
    """In order of time. Unseated shifts stand under the box "", and procedures under none."""
    found = defaultdict(list)
    for shift in sorted(shifts):
        if shift.activity == "Consultation":
            found[shift.spell.box, shift.day].append(shift)
    return found


def days_in_use(result: PlanResult) -> list[int]:
    return sorted({*result.hospital.week.days, *(seat.day for seat in result.draft.agenda)})


def hours_in_use(result: PlanResult) -> range:
    """The hours of the clock that the week's blocks touch."""
    week = result.hospital.week
    return range(int(week.hours(week.start)), ceil(week.hours(week.end)))


def open_hours(result: PlanResult) -> float:
    """How long a box is open in a week."""
    week = result.hospital.week
    return len(days_in_use(result)) * week.hours(week.end - week.start)


def owners_of(box: str, result: PlanResult) -> str:
    return " + ".join(result.draft.preassignment.owners[box])


def plan_title(result: PlanResult) -> str:
    translate = Translator(result.params.language)
    english = (
        phrase("PARTIAL plan for {year}") if result.verdict.unseated else phrase("Plan for {year}")
    )
    title = translate(english, year=result.params.year)
    if result.baseline is None:
        return title
    return translate("{title}, a repair of {name}", title=title, name=result.baseline.name)
