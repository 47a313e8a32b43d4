import ast
from pathlib import Path
from string import Formatter

import jinja2
import pytest

import minga
from minga.domain import DAY_NAMES
from minga.translation import ENGLISH, Translator, gap, number, share
from minga.translation.catalogue import read_catalogue

SOURCE = Path(minga.__file__).parent
SPANISH = Translator("es")


def phrases_in_code(code):
    """Literals given to `phrase`, or to a translator under its usual names."""
    for call in ast.walk(ast.parse(code)):
        match call:
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name), [ast.Constant(english), *_]):
                if name.lstrip("_") in ("phrase", "translate"):
                    yield english


def phrases_in_template(text):
    for call in jinja2.Environment().parse(text).find_all(jinja2.nodes.Call):
        if isinstance(call.node, jinja2.nodes.Name) and call.node.name == "t":
            yield call.args[0].value


@pytest.fixture(scope="module")
def phrases():
    return {
        english
        for pattern, find in (("*.py", phrases_in_code), ("*.jinja", phrases_in_template))
        for path in SOURCE.rglob(pattern)
        for english in find(path.read_text(encoding="utf-8"))
    }


def test_every_phrase_has_a_translation(phrases):
    assert phrases > {"The week", "on Monday", "Cancelled: {what}", "On another floor"}
    assert phrases - set(read_catalogue("es")) == set()


def test_no_translation_is_unused(phrases):
    assert set(read_catalogue("es")) - phrases == set()


def test_a_translation_has_the_fields_of_its_phrase():
    def fields(text):
        return {field for _, field, *_ in Formatter().parse(text) if field}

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
