"""Each specialty's hours, demand and match: the thesis's figures 2.1 and 6.1 to 6.7."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from minga.domain import PlanResult
from minga.report.shifts import days_in_use
from minga.rules import Ownership, Valuation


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
    """The doctors who consult in each block of the week, those without a box too."""
    crowded_hours: float
    """For how long they outnumber the boxes."""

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
        steps, height = [], 0
        for block, doctors in enumerate([*self.at_once, 0]):
            level = doctors if cap is None else min(doctors, cap)
            if level != height:
                steps.append(f"H{block}V{-level}")
                height = level
        return f"M0 0{''.join(steps)}Z"


def list_figures(result: PlanResult) -> list[SpecialtyFigures]:
    """Work out each specialty's figures, the one with most hours first."""
    hospital, draft, week = result.hospital, result.draft, result.hospital.week
    valuation = Valuation(hospital, result.params)
    ownership = Ownership(hospital, draft.preassignment)
    doctors = {doctor.name: doctor for doctor in hospital.doctors}
    boxes = {box.name: box for box in hospital.boxes}
    procedures: Counter[str] = Counter()
    matches: dict[str, Counter[str]] = defaultdict(Counter)
    at_once: dict[str, Counter[tuple[int, int]]] = defaultdict(Counter)
    for seat in draft.agenda:
        doctor = doctors[seat.doctor]
        procedures[doctor.specialty] += len(seat.procedures)
        at_once[doctor.specialty].update((seat.day, b) for b in seat.consultations + seat.unseated)
        if seat.box is not None:
            match = valuation.match(doctor, boxes[seat.box], ownership)
            matches[doctor.specialty][match] += len(seat.consultations)

    owned = Counter(owner for owners in ownership.owners.values() for owner in owners)
    blocks = [(day, block) for day in days_in_use(result) for block in range(week.start, week.end)]
    specialties = (
        SpecialtyFigures(
            name=name,
            boxes=owned[name],
            consultation_hours=week.hours(at_once[name].total()),
            procedure_hours=week.hours(procedures[name]),
            match_hours={m: week.hours(matches[name][m]) for m in result.verdict.match_hours},
            at_once=[at_once[name][block] for block in blocks],
            crowded_hours=week.hours(sum(n > owned[name] for n in at_once[name].values())),
        )
        for name in (specialty.name for specialty in hospital.specialties)
    )
    return sorted(specialties, key=lambda specialty: -specialty.hours)
