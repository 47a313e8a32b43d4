"""capacity.html in Chromium. `visit` also checks that nothing is logged or fetched."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import minga
from minga.domain import Box, Specialty
from minga.report.capacity import describe_capacity
from minga.report.capacity.page import render_page
from minga.translation import ENGLISH
from tests.build import doctor, hospital

HEART, SCRIPT, BOX = "<b>x</b>", "</style><img src=x onerror=alert(1)>", '"><i>{B}&amp;'
DOCTORS = [
    doctor("Ana", HEART, range(16, 22)),
    doctor("Beto", HEART, range(16, 20)),
    doctor(SCRIPT, HEART, range(20, 24)),
    doctor("Dora", "Skin", [], range(16, 24)),
    doctor("Eva", "Skin", [], range(16, 18)),
]
BOXES = [Box("A1", "A"), Box("A2", "A"), Box("B1", "B"), Box(BOX, "B")]


@pytest.fixture(scope="module")
def found():
    """Three hold a box at 10:00 on Monday, Beto for his setup. So the third moves by a block."""
    return minga.capacity(hospital(DOCTORS, BOXES))


def rows(page, selector):
    texts = "all => all.map(row => Array.from(row.cells, cell => cell.innerText.trim()))"
    return page.locator(f"{selector} tbody tr:visible").evaluate_all(texts)


def in_spanish(found):
    return replace(found, params=found.params.model_copy(update={"language": "es"}))


def test_the_answers_and_what_they_assume_are_on_the_first_screen(visit, found):
    page = visit(render_page(found), viewport={"width": 1280, "height": 720})
    assert "no need to build: today's hours fit in 3 of the 4" in page.inner_text("#headline")
    assert page.locator(".answers b").all_inner_texts() == ["3 boxes", "2 boxes", HEART]
    assert "proven that no plan can do with fewer." in page.inner_text("#fewest")
    assert "1 of the doctors' 5 working days a week, by 30 minutes" in page.inner_text("#levelled")
    assert "no spare for overruns" in page.inner_text("#attention")
    assert "from 83.3% today to 66.7% with 2 boxes" in page.inner_text("#attention")
    assert "capacity.spare_boxes" in page.inner_text("#attention")
    expect(page.locator("#attention")).to_be_in_viewport(ratio=1)


def test_the_chart_is_to_scale(visit, found):
    page = visit(render_page(found))
    assert page.locator(".day small").all_inner_texts() == [f"Peak: {n}" for n in (3, 2, 0, 0, 0)]
    shapes = "all => all.map(path => path.getBBox()).map(box => [-box.y, box.width])"
    monday = page.locator(".day").first.locator(".within, .consulting, .after, .limit, .has")
    assert monday.evaluate_all(shapes) == [[3, 9], [2, 8], [2, 10], [3, 20], [4, 20]]
    assert page.inner_text("#peaks") == "Monday 10:00–10:30: 3 boxes held at once."


def test_the_tables_hold_the_results_and_names_stay_text(visit, found):
    page = visit(render_page(found, "a b"))
    assert [row[:3] for row in rows(page, "#steps")] == [
        ["4 today", "", ""],
        ["3", "1", "0"],
        ["2", "2", "1"],
    ]
    assert rows(page, "#steps")[0][3] == "83.3%"  # 10 of 12 hours: one of the three is away.
    assert rows(page, "#moves") == [
        [SCRIPT, HEART, "Monday", "30 min later", "10:00–12:00", "10:30–12:30"]
    ]
    assert "minga scenarios 'a b/scenarios/2-boxes.yaml'" in page.inner_text("#moves")
    assert rows(page, "#specialties-need") == [
        [HEART, "2", "7", "3 (−2)", "5", "7 (+2)"],
        ["Skin", "2", "5", "4 (−1)", "5", "5 (0)"],
    ]
    assert f"min_boxes 3 for {HEART}, and max_boxes 1 for Skin" in page.inner_text("#transfers")
    assert page.locator("img, script, td b, th b, th i, p i").count() == 0
    page.click("#steps a >> nth=0")
    expect(page.locator("#step-3-boxes")).to_be_visible()


def test_it_fits_a_phone_and_paper_in_spanish(visit, found):
    page = visit(render_page(in_spanish(found)), viewport={"width": 360, "height": 740})
    assert page.inner_text("h1") == "Boxes necesarios en 2027"
    assert "71,4%" in page.inner_text("#worst")
    overflow = "document.documentElement.scrollWidth - innerWidth"
    assert page.evaluate(overflow) <= 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 695, "height": 1000})  # A4, within the margins.
    assert page.evaluate(overflow) <= 0
    assert page.locator("summary:visible").all_inner_texts() == [
        "2 boxes · 1 jornada · Profesionales: 1"
    ]


def test_a_hospital_that_lacks_boxes_is_told_so(visit):
    clinic = hospital(DOCTORS[:3], BOXES[:1], [Specialty(HEART)])
    found = minga.capacity(clinic, minga.Params(capacity={"flex_minutes": 0, "spare_boxes": 1}))
    page = visit(render_page(found))
    assert "lacks at least 3 boxes. That counts 1 box kept free" in page.inner_text("#headline")
    assert page.locator(".answers b").all_inner_texts() == ["At least 4", "No plan", "–"]
    assert "include 1 box kept free" in page.inner_text("#attention")
    assert "lacks at least 3 boxes" in describe_capacity(found, ENGLISH)
    assert found.summary["fewest"]["boxes"] is None
