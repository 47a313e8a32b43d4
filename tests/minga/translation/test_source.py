"""Text for people is written as messages, so that `language` reaches it."""

import ast
import builtins
import re

import pytest

from tests.phrases import ROOT, called_name, source_files

TEXT_ARGUMENTS = {
    **dict.fromkeys(("print", "say", "info", "warning", "problem", "cell_problem"), (0,)),
    **dict.fromkeys(("Problem", "Violation", "file_error"), (1,)),
    "Restriction": (0, 1),
}
FOR_PROGRAMS = {"flows/server/process.py"}
"""What these print is read by another process."""


def has_words(node):
    """Whether an expression is, or is put together from, a literal with words in it."""
    match node:
        case ast.Constant(str(text)):
            return bool(re.search(r"[A-Za-z]{2}[,.]? | [A-Za-z]{2}", text))
        case ast.JoinedStr(parts) | ast.List(parts) | ast.Tuple(parts) | ast.BoolOp(values=parts):
            return any(map(has_words, parts))
        case ast.BinOp(one, _, other) | ast.IfExp(_, one, other):
            return has_words(one) or has_words(other)
    return False


def plain_texts(code):
    for call in ast.walk(ast.parse(code)):
        if isinstance(call, ast.Call):
            name = called_name(call)
            is_our_error = name.endswith("Error") and not hasattr(builtins, name)
            places = (0,) if is_our_error else TEXT_ARGUMENTS.get(name, ())
            texts = [text for place, text in enumerate(call.args) if place in places]
            texts += [named.value for named in call.keywords if places and named.arg == "message"]
            if name in ("message", "plural", "phrase"):  # Its phrase could not be looked up.
                texts = [text for text in call.args if isinstance(text, ast.JoinedStr)]
            yield from (text.lineno for text in texts if has_words(text))


def test_no_plain_text_is_handed_to_people():
    places = [
        f"{name}:{line}"
        for path in source_files("*.py")
        if (name := path.relative_to(ROOT).as_posix()) not in FOR_PROGRAMS
        for line in plain_texts(path.read_text(encoding="utf-8"))
    ]
    assert places == [], "Write these with `message`: see minga/translation/__init__.py."


@pytest.mark.parametrize(
    "code",
    [
        'Problem(file, "is empty.")',
        'Problem(file, message=f"{name} is empty.")',
        'UsageError("There is no plan." if new else text)',
        'NoPlanError(["No box is left."], True)',
        'print("All done." + rest)',
        'log.warning("Read %d rows", n)',
        'message(f"Read {n} rows")',
    ],
)
def test_plain_text_is_noticed(code):
    assert list(plain_texts(code)) == [1]
