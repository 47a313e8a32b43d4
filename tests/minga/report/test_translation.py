import ast
from pathlib import Path
from string import Formatter

from jinja2 import nodes

from minga import report
from minga.report.page import _MATCHES, advice
from minga.report.templating import templates
from minga.report.translation import Translator, spanish


def phrases_in_templates():
    for name in templates().list_templates(["jinja"]):
        source, *_ = templates().loader.get_source(templates(), name)
        for call in templates().parse(source).find_all(nodes.Call):
            if isinstance(call.node, nodes.Name) and call.node.name == "t":
                yield call.args[0].value


def sentences_in_the_pages_code():
    """Whatever begins with a capital, ends with a full stop, and is no docstring."""
    for path in Path(report.__file__).with_name("page").glob("*.py"):
        tree = list(ast.walk(ast.parse(path.read_bytes())))
        docstrings = {node.value for node in tree if isinstance(node, ast.Expr)}
        for node in tree:
            text = node.value if isinstance(node, ast.Constant) and node not in docstrings else None
            if isinstance(text, str) and text[:1].isupper() and text.endswith("."):
                yield text


def test_every_phrase_of_the_pages_has_a_translation():
    phrases = {*phrases_in_templates(), *sentences_in_the_pages_code(), *_MATCHES.values()}
    assert phrases > {"The week", *advice._RULES.values()}
    assert phrases - set(spanish()) == set()


def test_a_translation_has_the_fields_of_its_phrase():
    def fields(phrase):
        return {field for _, field, *_ in Formatter().parse(phrase) if field}

    assert [english for english, es in spanish().items() if fields(english) != fields(es)] == []


def test_figures_follow_the_language():
    figures = [(t.number(1790.5), t.gap(0.0015)) for t in map(Translator, ("en", "es"))]
    assert figures == [("1,790.5", "0.15%"), ("1.790,5", "0,15%")]
