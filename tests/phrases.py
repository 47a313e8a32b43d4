"""Finds the phrases in the source, and brings es.po into line with them: `make phrases`."""

import ast
import io
import re
import sys
from pathlib import Path

import jinja2
from babel.messages.pofile import escape, read_po

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "minga/translation/es.po"
HEADER = r"""# Minga in Spanish, sorted by `make phrases`. Keep the {fields} of each phrase.
msgid ""
msgstr ""
"Language: es\n"
"Content-Type: text/plain; charset=utf-8\n"
"""
PHRASE_ARGUMENTS = {"phrase": [0], "translate": [0], "message": [0], "plural": [1, 2]}
CONFLICT = re.compile(r"^<{7}.*?\n(.*?)(?:^\|{7}.*?)?^={7}\n(.*?)^>{7}.*?\n", re.M | re.S)


def source_files(pattern):
    folders = (ROOT / package for package in ("minga", "tasks", "flows"))
    return [path for folder in folders for path in sorted(folder.rglob(pattern))]


def called_name(call):
    return getattr(call.func, "id", getattr(call.func, "attr", "")).lstrip("_")


def phrases_in_code(code):
    """Literals given to `phrase`, `message`, `plural`, or a translator under its usual names."""
    for call in ast.walk(ast.parse(code)):
        if isinstance(call, ast.Call):
            for place in PHRASE_ARGUMENTS.get(called_name(call), ()):
                match call.args[place:]:
                    case [ast.Constant(str(english)), *_]:
                        yield english


def phrases_in_template(text):
    for call in jinja2.Environment().parse(text).find_all(jinja2.nodes.Call):
        if isinstance(call.node, jinja2.nodes.Name) and call.node.name == "t":
            yield call.args[0].value


def find_phrases():
    return {
        english
        for pattern, find in (("*.py", phrases_in_code), ("*.jinja", phrases_in_template))
        for path in source_files(pattern)
        for english in find(path.read_text(encoding="utf-8"))
    }


def read_translations(text):
    """The translations in a catalogue's text, from both sides of any merge conflict."""
    sides = (read_po(io.StringIO(CONFLICT.sub(side, text))) for side in (r"\1", r"\2"))
    return {entry.id: entry.string for side in sides for entry in side if entry.id and entry.string}


def catalogue_text(phrases, translations):
    return HEADER + "".join(
        f"\nmsgid {escape(english)}\nmsgstr {escape(translations.get(english, ''))}\n"
        for english in sorted(phrases)
    )


def main():
    phrases, translations = find_phrases(), read_translations(CATALOGUE.read_text("utf-8"))
    CATALOGUE.write_text(catalogue_text(phrases, translations), "utf-8", newline="\n")
    missing = sorted(phrases - set(translations))
    for english in missing:
        print(f"To translate in {CATALOGUE.relative_to(ROOT)}: {escape(english)}")
    return bool(missing)


if __name__ == "__main__":
    sys.exit(main())
