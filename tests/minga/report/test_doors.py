import re

from minga.domain import Seat, Week
from minga.report.data import ReportData
from minga.report.doors import render_doors
from tests.build import MON, TUE
from tests.minga.report.files import planned

LONG = "María de los Ángeles Wolff-Muñoz Valenzuela"


def pages(result):
    sections = re.findall("<section.*?</section>", render_doors(ReportData(result)), re.S)
    return [" ".join(re.sub("<[^>]*>", " ", section).split()) for section in sections]


def crowded():
    """Round the clock: a new doctor every quarter of an hour, one every four hours, and nobody."""
    owners = {
        "A1": ("Cardio",),
        "A2 " + LONG: ("Otorrinolaringología", "Cirugía Plástica y Reconstructiva", "內科"),
        "A3": ("Derma",),
    }
    busy, steady, _ = owners
    seats = [Seat(f"Dr {n}", day, busy, (n,)) for n in range(96) for day in range(7)]
    seats += [
        Seat(f"{LONG} {n}", day, steady, tuple(range(n, n + 15)))
        for n in range(0, 96, 16)
        for day in range(7)
    ]
    return planned(seats, owners, Week(tuple(range(7)), 0, 96, 15), rules={"setup_blocks": 0})


def test_each_door_shows_its_owners_and_its_week():
    first, second = pages(
        planned([Seat("<b>x</b>", MON, "A1", (16, 18), (17,)), Seat("王伟", TUE, "A2", (17, 18))])
    )
    name = "&lt;b&gt;x&lt;/b&gt;"
    assert first.startswith("Box A1 Cardio Corridor A · Floor 1")
    assert f"Monday 08:00–08:30 {name} 09:00–09:30 {name} Tuesday No consultations" in first
    assert second.startswith("Box A2 Derma + Cardio")
    assert "Tuesday 08:30–09:30 王伟 Cardio Wednesday" in second
    assert second.endswith("Plan for 2027")


def test_a_partial_plan_says_so_on_every_door():
    seats = [Seat("Ana", MON, "A1", (16,)), Seat("Bo", TUE, None, (), (), (16, 17))]
    *doors, last = pages(planned(seats, language="es"))
    assert [door.endswith("Plan PARCIAL 2027 · Hay turnos sin box") for door in doors] == [True] * 2
    assert last.endswith("Martes 08:00–09:00 Bo Cardio")


def test_a_week_round_the_clock_prints_on_one_page_a_box(visit):
    page = visit(render_doors(ReportData(crowded())))
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 3
    spills = "e => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1"
    parts = page.locator("section, header > *, li, footer")
    assert parts.evaluate_all(f"all => all.filter({spills}).length") == 0
