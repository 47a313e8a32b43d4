"""The size of (P), counted without building it."""

from collections import Counter
from typing import SupportsInt

import numpy as np

from minga.domain import Hospital, seated_days
from minga.params import Params
from minga.planning.whole_model.model import busiest_dates, liked_owners
from minga.rules import Valuation
from minga.schedule import Floats
from minga.solvers import ModelSize


def whole_model_size(hospital: Hospital, params: Params) -> ModelSize:
    """Count the whole model's variables, constraints and nonzeros, without building it.

    The count is exact, but that a setting of zero under `values` leaves fewer nonzeros.
    """
    counter = _SizeCounter(hospital, params)
    anchor = ModelSize(1, 1, 1, 1)
    owning = counter.owning() + counter.further_owners()
    return anchor + owning + counter.seating() + counter.links() + counter.agenda_value()


def _size(
    binaries: SupportsInt = 0,
    amounts: SupportsInt = 0,
    rows: SupportsInt = 0,
    nonzeros: SupportsInt = 0,
) -> ModelSize:
    return ModelSize(int(binaries) + int(amounts), int(rows), int(nonzeros), int(binaries))


class _SizeCounter:
    """Counts what WholeModel would build, rule by rule."""

    def __init__(self, hospital: Hospital, params: Params) -> None:
        self._hospital, self._valuation = hospital, Valuation(hospital, params)
        self._rules = self._valuation.rules
        self._setup = params.rules.setup_blocks
        self._doctor_days = [
            (doctor, day)
            for doctor in hospital.doctors
            for day in seated_days(doctor, hospital.year)
        ]
        self._owners = [set(self._rules.possible_first_owners(box)) for box in hospital.boxes]
        self._further = [set(self._rules.possible_further_owners(box)) for box in hospital.boxes]
        self._may_use = self._usable_boxes()
        lengths = np.array([len(day.blocks) for _, day in self._doctor_days])
        self._consults = self._may_use * lengths[:, None]
        """The number of variables x, by doctor-day and box."""

    def _usable_boxes(self) -> Floats:
        """Mark, by doctor-day and box, whether the doctor might use it, whoever owns it."""
        boxes, rules = self._hospital.boxes, self._rules
        examples = rules.doctor_examples.items()
        suits = {kind: [rules.suits(doctor, box) for box in boxes] for kind, doctor in examples}
        usable = np.zeros((len(self._doctor_days), len(boxes)))
        for row, (doctor, day) in zip(usable, self._doctor_days, strict=True):
            row[:] = suits[rules.doctor_kind(doctor)]
            if pinned := rules.pinned.get((doctor.name, day.day)):
                row *= [box.name == pinned for box in boxes]
        return usable

    def owning(self) -> ModelSize:
        """Count the rules on ownership and the layout's value [4.6, 4.7, 4.9–4.14, 4.21, 4.22]."""
        valuation, by_corridor = self._valuation, Counter[str]()
        for box, owners in zip(self._hospital.boxes, self._owners, strict=True):
            by_corridor[box.corridor] += len(owners)
        owns, corridors = by_corridor.total(), len(by_corridor)
        present = len(valuation.specialties) * corridors
        together, apart = len(self._rules.must_meet), len(self._rules.must_not_meet)
        neighbours = sum(count**2 for count in by_corridor.values())
        return (
            _size(binaries=owns, rows=len(self._owners), nonzeros=owns)
            + _size(rows=2 * len(set[str]().union(*self._owners)), nonzeros=2 * owns)
            + _size(binaries=present, rows=2 * present, nonzeros=2 * (owns + present))
            + _size(together * corridors, 0, together * (corridors + 1), 4 * together * corridors)
            + _size(rows=apart * corridors, nonzeros=2 * apart * corridors)
            + _size(amounts=owns, rows=2 * owns, nonzeros=neighbours + 3 * owns)
        )

    def further_owners(self) -> ModelSize:
        """Count what boxes with a vacancy add to `one_owner` and to presence, and their points."""
        examples = self._rules.doctor_examples.values()
        hosts = Counter(name for d in examples for name in liked_owners(self._valuation, d))
        hosts.update(doctor.specialty for doctor in examples)
        size = ModelSize()
        for first, further in zip(self._owners, self._further, strict=True):
            if further:
                both, terms = len(first & further), sum(hosts[n] for n in (*first, *further))
                size += _size(len(further), 0, 1 + len(further), 4 * len(further) + both)
                size += _size(0, len(examples), 2 * len(examples), 2 * len(examples) + terms)
        return size

    def seating(self) -> ModelSize:
        """Count the rules on who is where, and when [4.1–4.3, 4.8, 4.15, 4.16]."""
        consults, uses, seated = self._consults.sum(), self._may_use.sum(), self._may_use.sum(1) > 0
        size = _size(binaries=consults, nonzeros=consults)
        size += _size(binaries=uses, rows=uses + seated.sum(), nonzeros=consults + 2 * uses)
        with_procedures = set()
        for (doctor, day), has_box in zip(self._doctor_days, seated, strict=True):
            free = len(day.blocks) - len(day.no_procedures) if doctor.procedure_blocks else 0
            size += _size(free, rows=len(day.blocks) if has_box else free, nonzeros=2 * free)
            if free:
                with_procedures.add(doctor.name)
        busiest = busiest_dates(self._hospital)
        clashes = (
            self._one_doctor_and_setup(day, dates) for day in busiest for dates in busiest[day]
        )
        return sum(clashes, size + _size(rows=len(with_procedures)))

    def _one_doctor_and_setup(self, day: int, dates: int) -> ModelSize:
        """Count the constraints on sharing a box [4.2, 4.8] on some dates of a weekday.

        Those that other dates have too are counted again, so a dated model may be smaller.
        """
        today = [
            n
            for n, (_, row) in enumerate(self._doctor_days)
            if row.day == day and row.recurrence.mask(day, self._hospital.year) & dates
        ]
        blocks = [self._doctor_days[n][1].blocks for n in today]
        available = np.zeros((len(today), max(max(b, default=0) for b in blocks) + 1))
        for row, some in zip(available, blocks, strict=True):
            row[list(some)] = 1
        may_use = self._may_use[today].T
        users = may_use @ available
        size = _size(rows=np.count_nonzero(users), nonzeros=users.sum())
        for lag in range(1, self._setup + 1):
            now, after = users[:, :-lag], users[:, lag:]
            staying = may_use @ (available[:, :-lag] * available[:, lag:])
            rows = (now - staying)[after > 0].sum() + staying[after > 1].sum()
            size += _size(rows=rows, nonzeros=rows + (now * after - staying).sum())
        return size

    def links(self) -> ModelSize:
        """Count the rules that tie seats to owners [4.4, 4.5], and `apart` in the agenda."""
        valuation, size = self._valuation, ModelSize()
        corridor_of = np.unique([b.corridor for b in self._hospital.boxes], return_inverse=True)[1]
        for name in valuation.specialties:
            if name in self._rules.selective:
                barred = [
                    not valuation.rules.admits(name, doctor) for doctor, _ in self._doctor_days
                ]
                used = np.array(barred) @ self._consults
                owned = sum(
                    np.count_nonzero(used[[name in names for names in owners]])
                    for owners in (self._owners, self._further)
                )
                size += _size(rows=np.count_nonzero(used), nonzeros=used.sum() + owned)
            rules = len(self._rules.avoided_by[name])
            if name in self._rules.confined:
                rules += 1
            if rules:
                belongs = [doctor.specialty == name for doctor, _ in self._doctor_days]
                used = np.bincount(corridor_of, np.array(belongs) @ self._consults)
                rows = np.count_nonzero(used)
                size += _size(rows=rules * rows, nonzeros=rules * (used.sum() + rows))
        return size

    def agenda_value(self) -> ModelSize:
        """Count the variables and constraints of the agenda's value [4.17–4.20]."""
        consults = self._consults.sum()
        boxes = zip(self._owners, self._further, strict=True)
        by_owner = self._consults.sum(0) @ [1 if more else len(first) for first, more in boxes]
        return _size(amounts=2 * consults, rows=4 * consults, nonzeros=7 * consults + by_owner)
