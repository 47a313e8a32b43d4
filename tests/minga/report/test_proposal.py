"""The case for a director, in Chromium."""

import pytest

import minga
from minga.report.data import ReportData
from minga.report.page import render_page
from tests.minga.report.test_page import rows

EYE = "<i>Eye"
AVAILABILITY = "\n".join(
    [
        "doctor,specialty,day,start,end,room",
        *(
            f"{name},{EYE},{day},8:00,16:00,{box}"
            for name, box in (("Ana", "A1"), ("Bo", "A2"))
            for day in ("Mon", "Tue", "Wed")
        ),
        "Cy,Ear,Mon,8:00,9:00,A3",
        "Di,Ear,Thu,8:00,9:00,A3",
        f"Ed,{EYE},Thu,8:00,9:00,A3",
    ]
)


def page_for(folder, language):
    """Ear owns A2, in which Bo sits for 24 hours as a guest. Di and Ed are both in A3."""
    (folder / "availability.csv").write_text(AVAILABILITY, encoding="utf-8")
    boxes = f"box,corridor,current_owner\nA1,A,{EYE}\nA2,A,Ear\nA3,A,Ear\n"
    (folder / "boxes.csv").write_text(boxes, encoding="utf-8")
    params = minga.Params(language=language)
    plan = minga.plan(folder, params, baseline=minga.baseline_from_tables(folder, params))
    return render_page(ReportData(plan))


@pytest.fixture(scope="module")
def html(tmp_path_factory):
    return page_for(tmp_path_factory.mktemp("raw"), "en")


def test_today_stands_beside_the_plan(visit, html):
    page = visit(html)
    figures = {name: pair for name, *pair in rows(page, "#today")}
    assert figures["Breaches of a rule"] == ["1", "0"]
    at_home = figures["Hours at home: in a box of their own or a liked specialty"]
    assert at_home == ["26 (51.0%)", "51 (100.0%)"]  # Bo's 24 hours, and Ed's one.
    assert "Di and Ed are both in box A3" in page.inner_text("#broken")


def test_each_change_of_owner_says_what_it_buys(visit, html):
    page = visit(html)
    assert rows(page, "#bought") == [["A2", "Ear", EYE, "+24"]]
    assert rows(page, "#standings")[0] == [EYE, "1 → 2", "49", "24 → 49"]
    nothing, chosen = rows(page, "#gains")[:2]
    assert (nothing[0].split("\n")[0], nothing[1]) == ("No box changes owner unless it must", "0")
    assert (chosen[0].split("\n")[0], chosen[1]) == ("This plan", "+24")


def test_each_count_is_explained_in_the_pages_language(visit, html, tmp_path):
    assert rows(visit(html), "#counts")[0][:4] == [EYE, "2", "1.96", "2"]
    assert rows(visit(html), "#counts")[0][-1] == "all it can fill"
    assert rows(visit(page_for(tmp_path, "es")), "#counts")[0][-1] == "todos los que puede llenar"


def test_it_fits_a_phone(visit, html):
    page = visit(html, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
