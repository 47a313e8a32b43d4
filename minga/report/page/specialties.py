"""Each specialty's boxes, hours, demand and match: the thesis's figures 2.1 and 6.1 to 6.7."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from minga.domain import PlanResult, Quota, date_groups, date_share
from minga.report.shifts import days_in_use
from minga.rules import Ownership, Valuation, first_owners
from minga.translation import Translator, phrase


@dataclass(frozen=True)
class SpecialtyFigures:
    """One specialty's boxes, hours and demand through the week."""

    name: str
    boxes: int
    """Shared boxes count for each of their owners."""
    consultation_hours: float
    procedure_hours: float
    match_hours: dict[str, float]
    """By match. Hours without a box have none."""
    at_once: list[int]
    """The most doctors who consult in each block on any one date, those without a box too."""
    crowded_hours: float
    """For how long they outnumber the boxes, in an average week."""

    @property
    def hours(self) -> float:
        """The hours of consultations and procedures together."""
        return self.consultation_hours + self.procedure_hours

    @property
    def away_hours(self) -> float:
        """The hours in boxes of specialties that are neither its own nor liked."""
        return sum(hours for match, hours in self.match_hours.items() if match != "specialty")

    def outline(self, cap: int | None = None) -> str:
        """Draw an SVG path around `at_once`, cut off at `cap`, in units of blocks and doctors."""
        return outline([doctors if cap is None else min(doctors, cap) for doctors in self.at_once])


def outline(levels: Sequence[int]) -> str:
    """Draw an SVG path around bars of these heights, each one unit wide."""
    steps, height = [], 0
    for block, level in enumerate([*levels, 0]):
        if level != height:
            steps.append(f"H{block}V{-level}")
            height = level
    return f"M0 0{''.join(steps)}Z"


def list_figures(result: PlanResult) -> list[SpecialtyFigures]:
    """Work out each specialty's figures, the one with most hours first."""
    hospital, draft, week = result.hospital, result.draft, result.hospital.week
    year = hospital.year
    valuation = Valuation(hospital, result.params)
    ownership = Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    hours: dict[tuple[str, str], float] = defaultdict(float)  # By specialty, and kind or match.
    at_once: dict[tuple[str, int, int], Counter[int]] = defaultdict(Counter)
    for seat in draft.agenda:
        doctor, dates = doctors[seat.doctor], seat.recurrence.mask(seat.day, year)
        name, block_hours = doctor.specialty, week.hours(date_share(dates, seat.day, year))
        hours[name, "procedure"] += len(seat.procedures) * block_hours
        hours[name, "consultation"] += len(seat.consultations + seat.unseated) * block_hours
        for block in seat.consultations + seat.unseated:
            at_once[name, seat.day, block][dates] += 1
        if seat.box is not None:
            match = valuation.match(doctor, boxes[seat.box], ownership)
            hours[name, match] += len(seat.consultations) * block_hours

    owned = Counter(owner for owners in ownership.owners.values() for owner in owners)
    blocks = [(day, block) for day in days_in_use(result) for block in range(week.start, week.end)]

    def figures(name: str) -> SpecialtyFigures:
        peaks, crowded = [], 0.0
        for day, block in blocks:
            counts = _doctors_by_dates(at_once.get((name, day, block), {}))
            peaks.append(max(counts.values(), default=0))
            crowded += sum(date_share(on, day, year) for on, n in counts.items() if n > owned[name])
        return SpecialtyFigures(
            name=name,
            boxes=owned[name],
            consultation_hours=hours[name, "consultation"],
            procedure_hours=hours[name, "procedure"],
            match_hours={match: hours[name, match] for match in result.verdict.match_hours},
            at_once=peaks,
            crowded_hours=week.hours(crowded),
        )

    specialties = (figures(specialty.name) for specialty in hospital.specialties)
    return sorted(specialties, key=lambda specialty: -round(specialty.hours, 6))


def _doctors_by_dates(doctors: Mapping[int, int]) -> dict[int, int]:
    """Given how many doctors have each date mask, count those who are there on the same dates."""
    return {
        group: sum(count for dates, count in doctors.items() if dates & group)
        for group in date_groups(doctors)
    }


class CountRow(NamedTuple):
    """A specialty's scored count, beside the boxes that it is first owner of in the plan."""

    quota: Quota
    boxes: int
    reason: str


def list_counts(result: PlanResult, translate: Translator) -> list[CountRow]:
    """Explain each specialty's count, the one with most hours first."""
    owned = first_owners(result.draft.preassignment, result.hospital.boxes)
    rows = []
    for quota in sorted(result.quotas.explanation, key=lambda quota: -quota.consultation_hours):
        reason, boxes = translate.render(quota.reason), owned[quota.specialty]
        if boxes != quota.boxes:
            reason = translate(_departure(result), n=quota.boxes, reason=reason)
        rows.append(CountRow(quota, boxes, reason))
    return rows


def _departure(result: PlanResult) -> str:
    """Choose the phrase for a count that is not the scored one."""
    if result.baseline is None:
        return phrase("Demand gives it {n} ({reason}). The plan was laid out with another count.")
    if result.baseline.use == "improve":
        return phrase("Demand gives it {n} ({reason}), but the moves to get there were not taken.")
    return phrase("Demand gives it {n} ({reason}), but this plan keeps the owners as given.")
