"""How many of a specialty's doctors work at once, and how often [5.3 to 5.6]."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from minga.domain import Doctor, Hospital, date_groups, date_share, most_consultations


@dataclass(frozen=True)
class Concurrency:
    """A histogram of how many doctors work at once.

    `blocks[k - 1]` blocks of the week have k doctors at once. Empty blocks do not count. A block
    that differs between dates is divided among the counts, by their shares of its dates.
    """

    blocks: tuple[float, ...]

    @property
    def peak(self) -> int:
        """The most doctors who work at once."""
        return len(self.blocks)

    @property
    def mean(self) -> float:
        """The mean number of doctors at once, which is the thesis's Score [5.5]."""
        doctor_blocks = sum(doctors * n for doctors, n in enumerate(self.blocks, start=1))
        return doctor_blocks / sum(self.blocks) if self.blocks else 0.0

    def at(self, doctors: int) -> float:
        """Count the blocks in which exactly this many doctors work."""
        return self.blocks[doctors - 1] if 1 <= doctors <= self.peak else 0

    def above(self, doctors: int) -> float:
        """Count the blocks in which more doctors than this work: the thesis's stack."""
        return sum(self.blocks[doctors:])

    def level(self, share: float) -> int:
        """Find the fewest boxes that are enough in this share of the blocks [5.6]."""
        allowed = max(0, 1 - share) * sum(self.blocks) + 1e-9
        return next(boxes for boxes in range(self.peak + 1) if self.above(boxes) <= allowed)

    def without(self, procedure_blocks: float) -> "Concurrency":
        """Take one doctor out of a busiest block for each procedure block (Algorithm 1)."""
        if self.peak == 1:
            return self
        blocks = list(self.blocks)
        while blocks and procedure_blocks >= blocks[-1] - 1e-9:
            relieved = blocks.pop()
            procedure_blocks -= relieved
            if blocks:
                blocks[-1] += relieved
        if blocks:
            blocks[-1] -= procedure_blocks
        if len(blocks) > 1:
            blocks[-2] += procedure_blocks
        return Concurrency(tuple(blocks))


@dataclass(frozen=True)
class Demand:
    """A specialty's need for boxes: how many of its doctors are available, and consult, at once."""

    available: Concurrency
    consulting: Concurrency
    """What is left once procedures have taken the peaks."""
    consultation_blocks: float


def demands(hospital: Hospital) -> dict[str, Demand]:
    """Measure each specialty's demand for boxes.

    Doctors who do nothing but procedures need no box, and are left out.
    """
    staff: dict[str, list[Doctor]] = {specialty.name: [] for specialty in hospital.specialties}
    for doctor in hospital.doctors:
        if most_consultations(doctor, hospital.year) > 1e-9:
            staff[doctor.specialty].append(doctor)
    return {name: _demand(staff[name], hospital.year) for name in sorted(staff)}


def _demand(doctors: list[Doctor], year: int | None) -> Demand:
    available = _concurrency(doctors, year)
    consultations = sum(most_consultations(doctor, year) for doctor in doctors)
    blocks = sum(count * share for count, share in enumerate(available.blocks, start=1))
    return Demand(available, available.without(round(blocks - consultations, 9)), consultations)


def _concurrency(doctors: Iterable[Doctor], year: int | None) -> Concurrency:
    present: dict[tuple[int, int], list[int]] = defaultdict(list)
    for workday in (workday for doctor in doctors for workday in doctor.workdays):
        dates = workday.recurrence.mask(workday.day, year)
        for block in workday.blocks:
            present[workday.day, block].append(dates)
    blocks: dict[int, float] = defaultdict(int)
    for (day, _), masks in present.items():
        for group in date_groups(masks):
            blocks[sum(bool(mask & group) for mask in masks)] += date_share(group, day, year)
    return Concurrency(tuple(round(blocks[k], 12) for k in range(1, max(blocks, default=0) + 1)))
