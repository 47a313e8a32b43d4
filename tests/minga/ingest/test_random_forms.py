"""Random timetables, in random mixes of forms, are read exactly or refused by name."""

import csv
import io
import random

import pytest

from minga.domain import DAYS, clock
from minga.errors import InputError
from tests.minga.ingest.sheets import shifts_of

WORDS = [
    {
        "days": ("Monday", "Tuesday", "Wed", "Thursday", "Fri"),
        "headings": ("Provider", "Department", "Day", "From", "To", "Hours", "Name", "Surname"),
        "links": (" to ", " and ", "Off", "noon"),
    },
    {
        "days": ("LUNES", "Mar", "miércoles", "Jue.", "Viernes"),
        "headings": (
            "Médico",
            "Servicio",
            "Día",
            "Desde",
            "Hasta",
            "Horario",
            "Nombre",
            "Apellido",
        ),
        "links": (" a ", " y ", "No atiende", "12 m"),
    },
    {
        "days": ("Segunda-feira", "terça", "4ª", "Qui", "Sexta"),
        "headings": ("Médico", "Serviço", "Dia", "Início", "Fim", "Horário", "Nome", "Sobrenome"),
        "links": (" até ", " e ", "Folga", "meio-dia"),
    },
]
CLOCKS = [
    clock,
    lambda m: f"{m // 60}h{m % 60:02}",
    lambda m: f"{m // 60}.{m % 60:02}",
    lambda m: f"{(m // 60 - 1) % 12 + 1}:{m % 60:02}",
    lambda m: f"{(m // 60 - 1) % 12 + 1}:{m % 60:02} {'pm' if m >= 720 else 'am'}",
]
SLIPS = ["8.5", "Lnues", "8:00 - ?", "14:00-17:00"]


class Writer:
    """Writes one random timetable in one random mix of forms."""

    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        words = pick.choice(WORDS)
        self.days, self.headings = words["days"], words["headings"]
        self.until, self.also, self.off, self.noon = words["links"]
        self.clock = pick.choice(CLOCKS)
        self.doctors = {
            (pick.choice(["Ana", "Luis"]), surname, specialty): self.week()
            for surname, specialty in zip(
                ("Paz", "Rey", "Gil"), ("Urología", "Urología", "Pediatria"), strict=True
            )
        }

    def week(self):
        pick = self.random
        morning = pick.randrange(480, 630, 30), pick.randrange(660, 810, 30)
        afternoon = pick.randrange(840, 990, 30), pick.randrange(1020, 1170, 30)
        days = sorted(pick.sample(range(5), pick.randint(1, 5)))
        return {d: pick.choice([(morning,), (afternoon,), (morning, afternoon)]) for d in days}

    def shifts(self):
        return sorted(
            (f"{name} {surname}", DAYS[day], clock(start), clock(end))
            for (name, surname, _), week in self.doctors.items()
            for day, shifts in week.items()
            for start, end in shifts
        )

    def time(self, minutes):
        return self.noon if minutes == 720 and self.random.random() < 0.5 else self.clock(minutes)

    def ranges(self, shifts):
        dash, between = map(self.random.choice, (["-", " – ", self.until], [", ", "\n", self.also]))
        written = (dash.join(map(self.time, shift)) for shift in shifts)
        return between.join(written) or self.random.choice(["", "-", self.off])

    def pairs(self, shifts):
        return [*(self.time(edge) for shift in shifts for edge in shift), "", "", "", ""][:4]

    def day_list(self, days):
        names = [self.days[day] for day in days]
        if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
            return names[0] + self.until + names[-1]
        return self.random.choice([", ", "/", self.also]).join(names)

    def times(self):
        """Choose the headings of the times, and what writes a week's rows under them."""
        _, _, day, start, end, hours, *_ = self.headings

        def by_shifts(cells):
            return lambda week: [
                [self.day_list([d for d in week if week[d] == own]), *cells(own)]
                for own in dict.fromkeys(week.values())
            ]

        def across(cells):
            return lambda week: [[cell for d in range(5) for cell in cells(week.get(d, ()))]]

        ranges, dates = lambda own: [self.ranges(own)], [f"2027-01-0{d + 4}" for d in range(5)]
        above = [cell for name in self.days for cell in (name, "", "", "")]
        return self.random.choice(
            [
                ([[day, hours]], by_shifts(ranges)),
                ([[day, start, end, f"{start} 2", f"{end} 2"]], by_shifts(self.pairs)),
                ([[day, start, end, start, end]], by_shifts(self.pairs)),
                ([self.random.choice([self.days, "LMXJV", dates])], across(ranges)),
                ([above, [start, end] * 10], across(self.pairs)),
            ]
        )

    def rows(self):
        doctor, specialty, *_, first, last = self.headings
        (top, *below), rows_of = self.times()
        form = self.random.choice(["plain", "surnames", "id", "sections", "blocks"])
        who = {
            "plain": [doctor, specialty],
            "surnames": [first, last, specialty],
            "id": ["ID", doctor, specialty],
            "sections": [doctor],
            "blocks": [],
        }[form]
        headings = [[*who, *top], *([""] * len(who) + row for row in below)]
        rows = [["Hospital del Sur"]] * self.random.randint(0, 1) + headings * (form != "blocks")
        for number, ((name, surname, own), week) in enumerate(self.doctors.items()):
            whole = f"{name} {surname}"
            cells = {
                "plain": [whole, own],
                "surnames": [name, surname, own],
                "id": [number, whole, own],
                "sections": [whole],
                "blocks": [],
            }[form]
            rows += {"sections": [[own]], "blocks": [[f"{own} - {whole}"], *headings]}.get(form, [])
            rows += [[*cells, *row] for row in rows_of(week)]
        return rows


def as_csv(rows):
    text = io.StringIO()
    width = max(map(len, rows))
    csv.writer(text).writerows([*row, *[""] * (width - len(row))] for row in rows)
    return text.getvalue()


@pytest.mark.parametrize("seed", range(60))
def test_a_timetable_in_any_mix_of_forms_is_read_exactly(read, seed):
    writer = Writer(seed)
    ingested = read(availability=as_csv(writer.rows()), doctors=None)
    assert shifts_of(ingested) == writer.shifts()
    assert ingested.account.hours_written == ingested.account.hours_read


@pytest.mark.parametrize("seed", range(100, 130))
def test_a_slip_in_the_times_or_a_range_beside_them_is_refused_at_its_row(read, seed):
    writer = Writer(seed)
    rows, slip = writer.rows(), writer.random.choice(SLIPS)
    if slip == SLIPS[-1]:
        rows[-1] = [*rows[-1], "note", slip]
    else:
        rows[-1][-1] = slip
    with pytest.raises(InputError) as caught:
        read(availability=as_csv(rows), doctors=None)
    assert (len(rows),) in [problem.rows for problem in caught.value.problems]
