from string import Formatter

import pytest

from minga.translation import DAY_NAMES, ENGLISH, Translator, gap, number, share
from minga.translation.catalogue import read_catalogue
from tests.phrases import CATALOGUE, catalogue_text, find_phrases, read_translations

SPANISH = Translator("es")


@pytest.fixture(scope="module")
def phrases():
    return find_phrases()


def test_the_catalogue_is_sorted_as_make_phrases_leaves_it():
    spanish = read_catalogue("es")
    assert CATALOGUE.read_text("utf-8") == catalogue_text(spanish, spanish)


def test_both_sides_of_a_merge_conflict_are_kept():
    ours, theirs = 'msgid "a"\nmsgstr "1"\n', 'msgid "b"\nmsgstr "2"\n'
    text = f"{'<' * 7} HEAD\n{ours}{'=' * 7}\n{theirs}{'>' * 7} theirs\n"
    assert read_translations(text) == {"a": "1", "b": "2"}


def test_every_phrase_has_a_translation(phrases):
    assert phrases > {"The week", "on Monday", "Cancelled: {what}", "On another floor"}
    assert phrases - set(read_catalogue("es")) == set()


def test_no_translation_is_unused(phrases):
    assert set(read_catalogue("es")) - phrases == set()


def test_a_translation_has_the_fields_of_its_phrase():
    def fields(text):
        return {(field, *form) for _, field, *form in Formatter().parse(text) if field}

    pairs = read_catalogue("es").items()
    assert [english for english, spanish in pairs if fields(english) != fields(spanish)] == []


def test_days_follow_the_language():
    assert tuple(map(ENGLISH.day, range(7))) == DAY_NAMES
    assert [SPANISH.day(day) for day in (0, 2, 6)] == ["Lunes", "Miércoles", "Domingo"]


def test_figures_follow_the_language():
    figures = [(t.number(1790.5), t.gap(0.0015), t.share(1, 8)) for t in (ENGLISH, SPANISH)]
    assert figures == [("1,790.5", "0.15%", "12.5%"), ("1.790,5", "0,15%", "12,5%")]


def test_figures_round_as_python_does():
    """2.675 is stored as 2.67499…, which Babel alone would take for a tie."""
    assert [number(2.675), number(100.0), share(1, 0)] == ["2.67", "100", "0.0%"]


def test_only_a_closed_gap_reads_as_zero():
    assert [gap(0), gap(0.00001), gap(0.125)] == ["0.00%", "0.01%", "12.50%"]
