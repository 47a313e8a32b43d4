"""Text is read and written as UTF-8, whatever the locale. Windows's is seldom UTF-8."""

import ast
import os
import re

import pytest

from tests.phrases import ROOT, called_name, source_files
from tests.workspaces import edit, outputs, shell

NOT_TEXT_FILES = ("os", "webbrowser", "zipfile", "Image")


def uses_the_locale(call):
    """Ruff's PLW1514 misses these wherever it cannot tell that the object is a Path."""
    name, named = called_name(call), {keyword.arg: keyword.value for keyword in call.keywords}
    owner = ast.unparse(call.func.value) if isinstance(call.func, ast.Attribute) else None
    if "encoding" in named:
        return False
    if name in ("read_text", "write_text"):
        return len(call.args) < (1 if name == "read_text" else 2)
    if name in ("open", "fdopen") and (owner not in NOT_TEXT_FILES or name == "fdopen"):
        given = call.args[owner in (None, "os") :]
        mode = named.get("mode") or (given[0] if given else ast.Constant("r"))
        return isinstance(mode, ast.Constant) and bool(re.fullmatch("[rwaxt+]+", mode.value))
    return name in ("TextIOWrapper", "FileHandler") or bool(
        {"text", "universal_newlines"} & (named.keys() if owner == "subprocess" else set())
    )


def faults(code):
    calls = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call))
    return [call.lineno for call in calls if uses_the_locale(call)]


def test_the_source_names_every_encoding():
    files = source_files("*.py")
    found = [f"{f.relative_to(ROOT)}:{line}" for f in files for line in faults(f.read_bytes())]
    assert found == []


@pytest.mark.parametrize(
    "code",
    [
        "(root / name).read_text()",
        "file.write_text(text)",
        "file.open()",
        "file.open('w', newline='')",
        "open(name)",
        "os.fdopen(number, 'w')",
        "subprocess.run(command, text=True)",
    ],
)
def test_a_missing_encoding_is_noticed(code):
    assert faults(code) == [1]


def test_accents_work_in_the_c_locale(planned, tmp_path):
    """Python's own warning also catches a library that opens one of Minga's files so."""
    root = planned.rename(tmp_path / "w")
    (root / "params.yaml").write_bytes("aliases:\n  days: {terça: Tue}  # Março\n".encode())
    edit(root / "data/raw/availability.csv", "Ana,Tue", "Ana,terça")
    edit(root / "dvc.yaml", "stages:", "# Año\nstages:")
    edit(root / "dvc.yaml", "desc: Seat", "desc: Outdated. Seat")
    env = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    env |= {"PYTHONWARNDEFAULTENCODING": "1", "PYTHONWARNINGS": "always::EncodingWarning"}
    ours = tuple(str(ROOT / top) for top in ("installed", "minga", "tasks", "flows"))
    for command in (["plan"], ["publish", "first"], ["audit", "first"]):
        run = shell(root, "minga", *command, env=env)
        assert run.returncode == 0, run.stderr
        places = re.findall(r"(\S+):\d+: EncodingWarning", run.stderr)
        assert [at for at in places if at.startswith(ours) or "ruamel" in at] == []
    assert "terça".encode() in (root / "data/stages/prepare/params.yaml").read_bytes()
    assert "# Año".encode() in (root / "dvc.yaml").read_bytes()
    assert "Cardiología".encode() in outputs(root)["data/plan/agenda.csv"]
