"""Random tiny hospitals with dated rows, and an oracle that tries everything on every date.

Its calendar is dateutil's, and neither the planner's nor the verifier's.
"""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache
from itertools import combinations, product

from dateutil import rrule

from minga.domain import Recurrence, Workday
from tests.brute_force import Oracle, random_hospital, random_shared_hospital

WEEKS = ("odd", "even", "odd", "even", "1st|3rd", "2nd|last", "4th", "last", "5th")
YEARS = (2026, 2027, 2028)
"""One of 53 ISO weeks, one that begins in a 53rd, and a leap year."""


def random_dated_hospital(seed):
    """One of the random tiny hospitals, with up to three rows a doctor on Thursday and Friday."""
    site, params = (random_hospital if seed % 5 else random_shared_hospital)(seed)
    rng = random.Random(f"dated {seed}")
    year = rng.choice(YEARS)
    staff = [*site.doctors, replace(site.doctors[0], name="D9")]
    doctors = tuple(with_dated_rows(rng, person, year) for person in staff)
    worked = {(person.name, row.day) for person in doctors for row in person.workdays}
    pins = (replace(pin, day=pin.day + 3) for pin in site.pins)
    pins = tuple(pin for pin in pins if (pin.doctor, pin.day) in worked)
    dated = replace(site, doctors=doctors, pins=pins).in_year(year)
    return dated, params.model_copy(update={"year": year})


def with_dated_rows(rng, person, year):
    rows, starts = {}, {3: rng.randint(16, 18), 4: rng.randint(16, 18)}
    for _ in range(rng.choice([1, 1, 2, 2, 3])):
        day = rng.choice([3, 4, 4, 4])
        blocks = tuple(range(starts[day], starts[day] + rng.randint(1, 3)))
        starts[day] = blocks[-1] + rng.choice([1, 1, 2])
        closed = tuple(block for block in blocks if rng.random() < 0.15)
        recurrence = _random_recurrence(rng, day, year)
        rows[day, recurrence] = Workday(day, blocks, closed, recurrence)
    weekly = [row for row in rows.values() if _is_weekly(row)]
    room = sum(len(row.blocks) - len(row.no_procedures) for row in weekly)
    procedures = min(person.procedure_blocks, room, 2)
    workdays = tuple(rows[key] for key in sorted(rows))
    return replace(person, workdays=workdays, procedure_blocks=procedures)


def _random_recurrence(rng, day, year):
    change = date(year, rng.choice([4, 7, 7]), 1)
    return rng.choice(
        [
            *[Recurrence()] * 3,
            *[Recurrence(rng.choice(WEEKS))] * 3,
            *[Recurrence(first_date=change), Recurrence(last_date=change - timedelta(1))] * 2,
            Recurrence(f"every {rng.randint(2, 3)} weeks", date(year - 1, 12, rng.randint(1, 28))),
            Recurrence.on(date.fromisocalendar(year, rng.randint(10, 13), day + 1)),
        ]
    )


def _is_weekly(row):
    first, last = row.recurrence.first_date, row.recurrence.last_date
    return row.recurrence.weeks == "every" and (first is None or first != last)


@cache
def dates_of(recurrence, day, year):
    weeks, weekday = recurrence.weeks, rrule.weekdays[day]
    start = datetime.combine(recurrence.first_date or date(year, 1, 1), datetime.min.time())
    first = rrule.rrule(rrule.DAILY, start, byweekday=weekday)[0]
    if weeks.startswith("every"):
        rule = rrule.rrule(rrule.WEEKLY, first, interval=int((*weeks.split(), 1)[1]))
    elif weeks in ("odd", "even"):
        numbers = range(1 + (weeks == "even"), 54, 2)
        rule = rrule.rrule(rrule.YEARLY, first, byweekno=numbers, byweekday=weekday)
    else:
        places = [weekday(-1 if word == "last" else int(word[0])) for word in weeks.split("|")]
        rule = rrule.rrule(rrule.MONTHLY, first, byweekday=places)
    found = rule.between(datetime(year, 1, 1), datetime(year, 12, 31), inc=True)
    return frozenset(d.date() for d in found if d.date() <= (recurrence.last_date or date.max))


class DatedOracle(Oracle):
    """Tries each box for each row, and each time for the procedures of each period."""

    def __init__(self, hospital, params):
        super().__init__(hospital, params)
        self._year = hospital.year or params.year
        self._choices = [self._doctor_choices(person) for person in hospital.doctors]

    def _dates(self, row):
        return dates_of(row.recurrence, row.day, self._year)

    def _doctor_choices(self, person):
        """Each way to spend the year: the holds as bits, and the blocks by weekday and box."""
        rows, choices = person.workdays, {}
        meeting = [
            (one, other)
            for one, other in combinations(range(len(rows)), 2)
            if self._dates(rows[one]) & self._dates(rows[other])
        ]
        for timing in product(*self._timings(person)):
            procedures = {moment for period in timing for moment in period}
            consulting = [
                [(d, b) for d in self._dates(row) for b in row.blocks if (d, b) not in procedures]
                for row in rows
            ]
            held = [self._held(moments) for moments in consulting]
            for boxes in product(range(len(self.hospital.boxes)), repeat=len(rows)):
                if all(boxes[one] == boxes[other] for one, other in meeting):
                    bits, uses = 0, []
                    for row, box, moments, own in zip(rows, boxes, consulting, held, strict=True):
                        bits |= own << box * 367 * 16
                        weeks = len(dates_of(Recurrence(), row.day, self._year))
                        uses += [(row.day, box, len(moments) / weeks)] * bool(moments)
                    choices[bits, tuple(uses)] = None
        return list(choices)

    def _held(self, moments):
        waits = range(self.rules.setup_blocks + 1)
        bits = {d.timetuple().tm_yday * 16 + b - 16 + w for d, b in moments for w in waits}
        return sum(1 << bit for bit in bits)

    def _timings(self, person):
        """For each period, each set of (date, block) that its procedures can take."""
        weekly, periods = [row for row in person.workdays if _is_weekly(row)], {}
        for n in range(366):
            when = date(self._year, 1, 1) + timedelta(n)
            in_force = tuple(
                row
                for row in weekly
                if (row.recurrence.first_date or when) <= when <= (row.recurrence.last_date or when)
            )
            periods.setdefault(in_force, set()).add(when)
        for rows, days in periods.items():
            room = [(row, block) for row in rows for block in self._open_blocks(row)]
            yield [
                [(when, block) for row, block in chosen for when in self._dates(row) & days]
                for chosen in combinations(room, min(person.procedure_blocks, len(room)))
            ]

    def best_agenda_value(self, layout):
        ranked = [
            self._ranked(layout, person, choices)
            for person, choices in zip(self.hospital.doctors, self._choices, strict=True)
        ]
        best = None

        def search(value, left):
            nonlocal best
            if not all(left) or (best is not None and value + sum(c[0][0] for c in left) <= best):
                return
            if not left:
                best = value
                return
            first, *others = sorted(left, key=len)
            for gain, held in first:
                search(value + gain, [[c for c in some if not c[1] & held] for some in others])

        search(0, ranked)
        return best

    def _ranked(self, layout, person, choices):
        boxes = self.hospital.boxes
        rate = cache(lambda box: self._block_value(layout, person, boxes[box]))
        allowed = cache(lambda day, box: self._may_use(layout, person, day, boxes[box]))
        valued = [
            (sum(rate(box) * blocks for _, box, blocks in uses), held)
            for held, uses in choices
            if all(allowed(day, box) for day, box, _ in uses)
        ]
        return sorted(valued, key=lambda choice: -choice[0])
