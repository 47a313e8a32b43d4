"""report.html in Chromium. `visit` also checks that the console is clean and nothing is fetched."""

import re
from dataclasses import replace
from hashlib import sha256

import pytest
from playwright.sync_api import expect

from minga.domain import Bounds, Box, Draft, Preassignment, Seat, Specialty
from minga.errors import Problem
from minga.plan_io.writing import write_plan
from minga.report.data import ReportData
from minga.report.page import render_page
from minga.report.page.floors import natural
from tests.build import MON, TUE, doctor, hospital
from tests.minga.report.files import planned, repairing, verified

BOLD, SCRIPT, BOX = "<b>x</b>", "</script><img src=x onerror=alert(1)>", '"><i>{B}&amp;'


@pytest.fixture(scope="module")
def result():
    """Layout: 2 × 500 + 2 × 100 in A, and 500 in B: 1,700.

    Agenda: 9 blocks at home × 80, 2 next door × 40, and 1 on another floor × 10: 810.
    """
    doctors = [
        doctor("José", BOLD, [16, 17, 18, 19], [16, 17], procedure_blocks=1),
        doctor(SCRIPT, BOLD, [20, 21], [16]),
        doctor("王伟", "Derma", [], [16, 17, 18, 19]),
    ]
    boxes = [Box("A2", "A", "1"), Box("A10", "A", "1"), Box(BOX, "B", "2")]
    specialties = [Specialty(name) for name in (BOLD, "Derma", "內科")]
    seats = (
        Seat("José", MON, "A2", (16, 18, 19), (17,)),
        Seat("José", TUE, "A2", (16, 17)),
        Seat(SCRIPT, MON, "A10", (20, 21)),
        Seat(SCRIPT, TUE, BOX, (16,)),
        Seat("王伟", TUE, "A10", (16, 17, 18, 19)),
    )
    owners = Preassignment({"A2": (BOLD,), "A10": ("Derma",), BOX: ("內科",)})
    made = verified(hospital(doctors, boxes, specialties), Draft(owners, seats, "highs"))
    warning = Problem("availability.csv", "was widened.", (4,), value="<u>8:10")
    return replace(made, bounds=Bounds(900, 2600, 5020, (960, 930, 900)), warnings=(warning,))


@pytest.fixture(scope="module")
def html(result):
    return render_page(ReportData(result))


def rows(page, selector):
    texts = "all => all.map(row => Array.from(row.cells, cell => cell.innerText.trim()))"
    return page.locator(f"{selector} tbody tr:visible").evaluate_all(texts)


def test_the_first_screen_has_the_verifiers_figures(visit, html, result):
    assert result.verdict.value.total == 2510
    page = visit(html, viewport={"width": 1280, "height": 720})
    assert page.locator(".answers b").all_inner_texts() == ["Yes", "75.0%", "Within 3.46%"]
    assert "2 of 3 doctors" in page.inner_text("#matched")
    assert "is more than 3.6% better" in page.inner_text("#gap")  # 90 / 2,510, rounded up.
    assert page.locator("#attention li").all_inner_texts() == [
        "Warnings about the inputs: 1.",
        f"In boxes of unrelated specialties: 1.5 h a week, led by {BOLD} (1.5 h).",
        "The gap is over 0.5%. A higher solver.effort may narrow it.",
        "Small changes of hours that would give a doctor a better box: 1.",
    ]
    expect(page.locator("#attention")).to_be_in_viewport(ratio=1)
    targets = page.locator("a[href^='#']").evaluate_all("all => all.map(link => link.hash)")
    assert {page.locator(target).count() for target in targets} == {1}


def test_the_tables_have_the_verifiers_figures(visit, html, result):
    page = visit(html)
    hours = [float(row[1]) for row in rows(page, "#match")]
    assert hours == list(result.verdict.match_hours.values()) == [4.5, 1, 0, 0.5]
    assert [row[1:] for row in rows(page, "#bounds")] == [
        ["2,510", "2,600", "3.46%"],
        ["810", "900", "10.00%"],
        ["2,510", "5,020", "50.00%"],
    ]
    assert rows(page, "#hours") == [[BOLD, "", "4.5"], ["Derma", "", "2"], ["內科", "", "0"]]
    assert [row[2] for row in rows(page, "#match-by-specialty")] == ["62.5%", "100.0%", "–"]
    assert "Boxes: 1 · Peak: 2 · Above: 0.5 h" in page.locator("figcaption").first.inner_text()
    # Corridor A has 10 box-hours in each hour of the clock, and B has 5.
    occupancy = [row[:4] for row in rows(page, "#occupancy > .wide")]
    assert occupancy == [["A", "25%", "20%", "10%"], ["B", "10%", "0%", "0%"]]
    assert rows(page, "#procedures")[0][:3] == ["Monday", "0.5", ""]
    assert page.get_attribute("#progress .line", "d") == "M0 0H333V20H666V40H1000"


def test_the_map_labels_each_box_with_its_owner(visit, html):
    words = visit(html).locator("#map").locator("h3, h4, b, li").all_inner_texts()
    upstairs, downstairs = ["內科", BOX], [BOLD, "A2", "Derma", "A10"]
    assert words == ["Floor 2", "Corridor B", *upstairs, "Floor 1", "Corridor A", *downstairs]
    assert sorted(["10", "2", "-1", "-2"], key=natural) == ["-2", "-1", "2", "10"]


def test_a_corridor_with_no_floor_is_not_put_on_another(visit, result):
    boxes = tuple(replace(b, floor="") if b.corridor == "A" else b for b in result.hospital.boxes)
    page = visit(
        render_page(ReportData(replace(result, hospital=replace(result.hospital, boxes=boxes))))
    )
    assert page.locator("#map h3").all_inner_texts() == ["Floor 2", "No floor given"]


def test_reasons_suggestions_and_openings(visit, html):
    page = visit(html)
    monday, tuesday = rows(page, ".reasons")
    assert monday[1:] == ["Monday\n10:00–11:00", "A10", "Held by others: A2 (José)"]
    assert tuesday[3] == "Held by others: A2 (José), A10 (王伟)"
    ((who, day, change, effect, gain),) = rows(page, "#nudges")
    assert (who, day, change) == (SCRIPT, "Monday", "10:30–11:30 instead of 10:00–11:00")
    assert (effect, gain) == (f"{SCRIPT} moves from box A10 to box A2.", "+80")
    assert rows(page, ".openings")[0][1].startswith("10:30–18:00 A2\n")


@pytest.mark.parametrize(
    ("choices", "boxes", "doctors"),
    [
        ({"day": "Monday"}, ["A2", "A10", BOX, "Procedure"], ["José"] * 2 + [SCRIPT, "José"]),
        ({"doctor": SCRIPT}, ["A10", BOX], [SCRIPT] * 2),
        ({"specialty": "Derma", "day": "Monday"}, ["A10"], []),
        ({"specialty": BOLD, "day": "Tuesday"}, ["A2", BOX], ["José", SCRIPT]),
        ({"corridor": "B"}, [BOX] * 5, [SCRIPT]),
        ({"search": " JOSE  a2"}, ["A2", "A2"], ["José"] * 3),
        ({"search": "王"}, ["A10"], ["王伟"]),
        ({"search": ".*"}, [], []),
    ],
)
def test_the_filters(visit, html, choices, boxes, doctors):
    page = visit(html)
    for field, choice in choices.items():
        if field == "search":
            page.fill("#search", choice)
        else:
            page.select_option(f"#{field}", label=choice)
    names, bars = page.locator("#grid tbody b:visible"), page.locator("#grid td > :not(.dim)")
    assert (names.all_inner_texts(), bars.all_inner_texts()) == (boxes, doctors)
    assert page.locator("#listed li").count() == len(doctors)
    found = f"Shifts found: {len(doctors)}" if boxes else "Nothing matches these filters."
    assert page.inner_text("#found") == found
    page.click("button[type=reset]")
    expect(names).to_have_count(5 * 3 + 1)
    expect(bars).to_have_count(7)


def test_a_bar_lies_under_its_hours(visit, html):
    page = visit(html)
    bar = page.locator("#grid .guest").first.bounding_box()
    hour = page.locator("#grid .axis span", has_text="10:00").first.bounding_box()
    assert (bar["x"], bar["width"]) == pytest.approx((hour["x"], hour["width"]), abs=2)


def test_names_stay_text_and_the_page_is_whole_without_its_script(visit, html):
    page = visit(html, java_script_enabled=False)
    assert page.locator("img, u, b b, b:text-is('x')").count() == 0
    assert page.locator("script").count() == 1
    assert "value '<u>8:10': was widened." in page.inner_text("#warnings")
    assert page.locator("#grid td > :visible").count() == 7
    assert not page.is_visible("#filters")


def test_it_fits_a_phone_and_prints_every_row(visit, html):
    page = visit(html, viewport={"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.emulate_media(media="print")
    assert page.eval_on_selector("#grid", "grid => getComputedStyle(grid).overflowY") == "visible"
    assert not page.is_visible("nav")
    assert 8 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 12


def test_the_hashes_are_those_of_the_plans_files(visit, html, result, tmp_path):
    write_plan(tmp_path / "plan", result.hospital, result.draft, result.params)
    page = visit(html)
    listed = page.locator("#hashes").locator("dt, dd").all_inner_texts()
    for file in (tmp_path / "plan").iterdir():
        assert listed[listed.index(file.name) + 1] == sha256(file.read_bytes()).hexdigest()
    assert "rules.setup_blocks\n1" in page.inner_text("#settings")
    assert "highspy" in page.inner_text("#versions")


def test_a_partial_repair_in_spanish(visit):
    old = planned([Seat("Ana", MON, "A1", (16,))])
    seats = [Seat("Ana", MON, "A2", (16,)), Seat("Bo", TUE, None, (), (), (16, 17, 18))]
    page = visit(render_page(ReportData(repairing(old, planned(seats, language="es"), BOLD))))
    assert page.inner_text("h1") == f"Plan PARCIAL 2027, ajuste de {BOLD}"
    assert page.inner_text("#seated b") == "No"
    assert page.locator("#attention li").first.inner_text() == "Consultas sin box: 1,5 h."
    assert rows(page, "#unseated") == [["Martes", "08:00–09:30", "Bo", "Cardio"]]
    assert "Ana pasa del box A1 al box A2 los lunes" in page.inner_text("#changes")
    assert page.inner_text("#map .shared b") == "Derma + Cardio"
    assert page.inner_text("#grid .unseated") == "Bo"
