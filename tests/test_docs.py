"""The manual's links lead somewhere, and it names every column of the plan's files."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

import minga
from minga.domain import Baseline
from minga.plan_io import write_plan
from minga.report import write_report
from tests.build import box, doctor, hospital

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def links(page):
    inline = (child for token in tokens(page) for child in token.children or ())
    return [link for child in inline if (link := child.attrGet("href") or child.attrGet("src"))]


def anchors(page):
    """As GitHub makes them from headings."""
    found = tokens(page)
    titles = (found[n + 1].content for n, token in enumerate(found) if token.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_and_anchors_resolve(page):
    for link in links(page):
        url = urlsplit(link)
        if not url.scheme:
            target = page.parent / unquote(url.path) if url.path else page
            assert target.exists(), link
            assert not url.fragment or unquote(url.fragment) in anchors(target), link


def test_the_readme_links_every_page():
    assert set(PAGES[1:]) <= {ROOT / urlsplit(link).path for link in links(PAGES[0])}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A partial plan with a baseline, which has every file and every key."""
    folder = tmp_path_factory.mktemp("written")
    clinic = hospital([doctor(name, "Urology", [16, 17]) for name in ("Ana", "Bea")], [box("A1")])
    params = minga.Params(agenda={"partial": True}, solver={"effort": "quick"})
    plan = minga.plan(clinic, params)
    baseline = Baseline("earlier", clinic, plan.draft.preassignment, plan.draft.agenda)
    write_plan(folder, clinic, plan.draft, params)
    write_report(folder, replace(plan, baseline=baseline))
    return folder


def documented(name):
    page = (ROOT / "docs/plan-files.md").read_text(encoding="utf-8")
    section = page.partition(f"\n## {name}\n")[2].partition("\n## ")[0]
    return set(re.findall(r"`(\w+)`", section))


def keys(value):
    if isinstance(value, dict):
        return set(value) | keys(list(value.values()))
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


def test_every_column_of_the_plans_files_is_documented(written):
    files = {path.name: path for path in written.glob("*.csv")}
    assert set(files) >= {"preassignment.csv", "agenda.csv", "unseated.csv", "changes.csv"}
    for name, path in files.items():
        columns = next(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
        assert set(columns) - documented(name) == set(), name


def test_every_key_of_the_summary_is_documented(written):
    summary = json.loads((written / "summary.json").read_text(encoding="utf-8"))
    assert summary["unseated"] and summary["replan"]
    assert keys(summary) - documented("summary.json") == set()
