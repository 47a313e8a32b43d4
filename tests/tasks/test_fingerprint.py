import shutil

import pytest

from minga.pipeline import STAGES
from minga.tasks.steps import Fingerprints
from minga.tasks.steps.fingerprint import SOURCE, _imports
from minga.versions import installed_versions

MODULES = {stage.name: stage.module for stage in STAGES}


def fingerprints(source):
    reader = Fingerprints(source)
    return {stage.name: reader.of(stage.module) for stage in STAGES}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "affected"),
    [
        ("minga/ingest/tables/boxes.py", {"ingest"}),  # Imported only inside a function.
        ("minga/report/page/templates/report.css", {"report"}),
        ("minga/pipeline/stages/agenda.py", {"agenda"}),
        ("minga/domain/hospital.py", {stage.name for stage in STAGES}),
        ("minga/tasks/workspace/context.py", {stage.name for stage in STAGES}),
        ("minga/pipeline/order.py", set()),  # dvc.yaml holds what it declares.
        ("minga/translation/es.po", {"report"}),
        ("minga/__init__.py", set()),
    ],
)
def test_a_change_of_code_reaches_only_the_stages_that_use_it(tmp_path, file, affected):
    shutil.copytree(SOURCE / "minga", tmp_path / "minga")
    before = fingerprints(tmp_path)
    with (tmp_path / file).open("a") as source:
        source.write("\n")
    after = fingerprints(tmp_path)
    assert {name for name in before if before[name] != after[name]} == affected


@pytest.mark.parametrize(
    "code",
    [
        "from json import (  # (Two.)\n    dump,\n)\nfrom numpy import (\n    ones,\n)\nx = 1\n",
        "def late():\n    try:\n        import numpy\n    except ImportError:\n        pass\n",
        'import numpy\n"""We import nothing\nelse."""\n',
    ],
)
def test_an_import_is_found_wherever_it_stands(code):
    assert "numpy" in _imports(code.encode(), "minga")


def test_the_solvers_shape_the_agenda_and_not_its_check():
    assert {"cplex", "docplex", "highspy"} <= set(Fingerprints().of(MODULES["agenda"])["versions"])
    assert "cplex" not in Fingerprints().of(MODULES["verify"])["versions"]


def test_the_report_depends_on_every_version_that_it_names():
    assert set(installed_versions()) <= set(Fingerprints().of(MODULES["report"])["versions"])


def test_every_library_has_a_known_version():
    for found in fingerprints(SOURCE).values():
        found["versions"].pop("cplex", None)
        assert not {"absent", "unknown"} & set(found["versions"].values())
