"""The verifier finds what is wrong on one date of a diary, and forgives a stale one."""

import re
from datetime import date

import pytest

from minga.domain import PreviousPlan
from minga.errors import InputError
from minga.verifier import verify_with_diary
from tests.minga.replanning.diary.clinic import (
    MARCH_8,
    PARAMS,
    absent,
    closed,
    interrupted,
    verified_diary,
)
from tests.minga.replanning.diary.test_diary import NEEDY, PAIR

EVENTS = closed("A1"), absent("Ana", MARCH_8)
ANA = "2027-03-15,Ana,eyes,08:00,12:00,consultation,A1\n"
BO = "2027-03-08,Bo,eyes,08:00,12:00,consultation,A2\n"
DISPLACED = "2027-03-01,Ana,eyes,08:00,12:00,consultation,A2\n"


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def broken(folder, previous=None, may_be_stale=True):
    site = interrupted(NEEDY[0], *EVENTS)
    return verify_with_diary(folder, site, PARAMS, previous, may_be_stale).violations


@pytest.fixture
def folder(tmp_path):
    verified_diary(tmp_path, NEEDY, *EVENTS)
    return tmp_path


@pytest.mark.parametrize(
    ("old", "new", "rule", "when"),
    [
        (ANA, "", "availability", "2027-03-15"),
        (ANA, ANA + ANA, "availability", "2027-03-15"),
        (ANA, ANA + ANA.replace("03-15", "03-08"), "availability", "2027-03-08"),
        (ANA, ANA + ANA.replace("03-15", "03-14"), "availability", "2027-03-14"),
        (ANA, ANA + ANA.replace("2027", "2028"), "availability", "2028-03-15"),
        (ANA, ANA + ANA.replace("Ana", "Zoe"), "availability", "2027-03-15"),
        (ANA, ANA.replace("consultation,A1", "procedure,"), "procedures", "2027-03-15"),
        (ANA, ANA.replace("A1", "A2"), "one_doctor", "2027-03-15"),
        (BO, BO.replace("A2", "A1"), "closure", "2027-03-08"),
        (DISPLACED, DISPLACED.replace("A2", "A1"), "closure", "2027-03-01"),
        (DISPLACED, DISPLACED.replace("A2", "B1"), "features", "2027-03-01"),
        (DISPLACED, DISPLACED.replace("A2", ""), "availability", "2027-03-01"),
    ],
)
def test_a_fault_on_one_date_is_found(folder, old, new, rule, when):
    edit(folder / "diary.csv", old, new)
    assert any(fault.rule == rule and when in fault.message for fault in broken(folder))


def test_a_folder_may_lack_a_diary_or_have_a_stale_one(folder, caplog):
    edit(folder / "agenda.csv", "consultation,A2", "consultation,B1")
    assert broken(folder) == ()
    assert "out of date" in caplog.text
    assert broken(folder, may_be_stale=False) != ()
    (folder / "diary.csv").unlink()
    assert broken(folder, may_be_stale=False) == ()


def test_a_diary_is_read_as_a_spreadsheet_saved_it(folder):
    path = folder / "diary.csv"
    text = re.sub(r"2027-(..)-(..)", r"\2/\1/2027", path.read_text(encoding="utf-8-sig"))
    path.write_text(text.replace(",", ";").replace("08:00", "8:00:00"), encoding="cp1252")
    assert broken(folder, may_be_stale=False) == ()
    edit(path, "15/03/2027", "soon")
    with pytest.raises(InputError, match="soon"):
        broken(folder)


def test_the_past_must_be_the_previous_plans(tmp_path):
    previous = PreviousPlan("one", verified_diary(tmp_path, PAIR), date(2027, 6, 1))
    verified_diary(tmp_path, NEEDY, *EVENTS, previous=previous)
    edit(tmp_path / "diary.csv", ANA, "")
    (fault,) = broken(tmp_path, previous)
    assert (fault.rule, "2027-03-15" in fault.message) == ("effective", True)
