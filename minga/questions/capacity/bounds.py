"""What counting proves: the fewest boxes, the moments that need them, and the fewest changes."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

from minga.domain import EVERY_DATE, Peak, dates_in
from minga.questions.capacity.counting import CountingModel, Moment, flexible_blocks, is_integer
from minga.questions.capacity.crowds import BoxDemand
from minga.questions.capacity.supply import Counts, Reach

LEAST_NEED = 0.02
"""A moment needs its last box if, in fractions, it cannot do without this much of it."""
MOST_TO_TIGHTEN = 4000
"""Blocks open to procedures, up to which a bound from fractions is tightened in integers."""


@dataclass(frozen=True)
class BoxBound:
    """No plan has fewer `boxes`, nor needs fewer than `lacking` to be built."""

    boxes: float
    """Infinite if no number of boxes would do."""
    lacking: int = 0
    counts: Counts | None = None
    """Today's boxes that suffice by counting, if they do."""
    peaks: tuple[Peak, ...] = ()
    at_peaks: int = 0
    """How many of the boxes the peaks account for."""


def bound_boxes(demand: BoxDemand, moving: bool = False, floor: int = 0) -> BoxBound:
    """Bound the boxes. For today's hours, it also finds the peaks. `floor` is the model's."""
    model, lacking = CountingModel(demand, floor, moving), 0.0
    if (bound := model.minimise(model.boxes)) == math.inf:
        model = CountingModel(demand, 0, moving, building=True)
        lacking = model.minimise(model.built)
        if lacking == math.inf:
            return BoxBound(math.inf)
        model = CountingModel(demand, 0, moving, building=True)
        bound = model.minimise(model.boxes)
        model.minimise(model.built)
    counts = model.counts if model.is_solved and not lacking else None
    peaks = _find_peaks(model) if model.is_solved and not moving else ((), 0)
    return BoxBound(bound, int(lacking), counts, *peaks)


def tighter_bound(demand: BoxDemand, boxes: int) -> int:
    """Raise a bound that placed fractions of procedures, by placing whole ones."""
    if is_integer(demand) or flexible_blocks(demand) > MOST_TO_TIGHTEN:
        return boxes
    model = CountingModel(demand, boxes, in_integers=True)
    return max(boxes, int(model.minimise(model.boxes)))


def bound_changes(demand: BoxDemand, boxes: int) -> tuple[float, CountingModel]:
    """Bound the days that must move for this many boxes, and return the model that did it."""
    model = CountingModel(demand, boxes, moving=True)
    model.require([model.boxes == boxes])
    return model.minimise(model.days_moved), model


def _find_peaks(model: CountingModel) -> tuple[tuple[Peak, ...], int]:
    """List the moments that need the last of their boxes, and count the boxes that they explain.

    Procedures fall where they leave fewest such moments. A smaller crowd's peak is listed only if
    no larger crowd's accounts for its boxes, and then only on the day when it lasts longest.
    """
    demand = model.demand
    kept = (*model.open, model.built)
    model.require(boxes == round(model.value_of(boxes)) for boxes in kept)
    needs = {moment: model.model.continuous_var(ub=1) for moment in model.room}
    model.require(room + needs[moment] >= 1 for moment, room in model.room.items())
    model.minimise(model.model.sum(needs.values()), whole=False)
    tight = [moment for moment, need in needs.items() if model.value_of(need) > LEAST_NEED]
    sizes = {m: round(model.value_of(model.capacity(m.pools) + model.built)) for m in tight}
    everyone = frozenset().union(*demand.reaches)
    peaks: list[Peak] = []
    explained: Reach = frozenset()
    tight.sort(key=lambda m: (-sizes[m], -len(m.crowd.pools), sorted(m.crowd.pools)))
    for pools in dict.fromkeys(moment.crowd.pools for moment in tight):
        moments = [moment for moment in tight if moment.crowd.pools == pools and sizes[moment]]
        if moments and explained.isdisjoint(pools):
            found = _merged([_peak(demand, m, sizes[m], pools == everyone) for m in moments])
            peaks += [max(found, key=lambda peak: len(peak.blocks))] if peaks else found
            explained |= pools
    return tuple(peaks), round(model.value_of(model.capacity(explained) + model.built))


def _peak(demand: BoxDemand, moment: Moment, boxes: int, of_everyone: bool) -> Peak:
    hospital, crowd = demand.hospital, moment.crowd
    doctors = (hospital.doctors[demand.doctor_days[d].doctor] for d, _ in moment.holders)
    specialties = () if of_everyone else tuple(sorted({doctor.specialty for doctor in doctors}))
    dates = crowd.dates
    if not crowd.closed:  # Its doctors meet on more dates than the whole crowd does.
        dates = EVERY_DATE
        for d, _ in moment.holders:
            dates &= demand.doctor_days[d].dates
    year = hospital.year or demand.params.year
    listed = () if dates == EVERY_DATE else tuple(dates_in(dates, crowd.day, year))
    return Peak(crowd.day, (moment.block,), boxes, specialties, listed)


def _merged(peaks: list[Peak]) -> list[Peak]:
    """Join the peaks of one size and weekday, the largest first."""

    def key(peak: Peak) -> tuple[int, int]:
        return -peak.boxes, peak.day

    merged = []
    for _, group in groupby(sorted(peaks, key=key), key):
        alike = list(group)
        dates = {when for peak in alike for when in peak.dates}
        merged.append(
            replace(
                alike[0],
                blocks=tuple(sorted({block for peak in alike for block in peak.blocks})),
                specialties=tuple(sorted({name for peak in alike for name in peak.specialties})),
                dates=tuple(sorted(dates)) if all(peak.dates for peak in alike) else (),
            )
        )
    return merged
