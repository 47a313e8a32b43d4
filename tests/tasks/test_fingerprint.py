import shutil

import pytest

from minga.tasks.fingerprint import SOURCE, fingerprint
from minga.tasks.stages import PLANNING, STAGES
from minga.versions import installed_versions


def fingerprints(source):
    return {stage.name: fingerprint(stage.module, source) for stage in PLANNING}


@pytest.mark.parametrize(
    ("file", "affected"),
    [
        ("minga/ingest/tables/boxes.py", {"ingest"}),  # Imported only inside a function.
        ("minga/report/page/templates/report.css", {"report"}),
        ("minga/tasks/steps/agenda.py", {"agenda"}),
        ("minga/domain/hospital.py", {stage.name for stage in PLANNING}),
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


def test_the_solvers_shape_the_agenda_and_not_its_check():
    assert {"cplex", "docplex", "highspy"} <= set(fingerprint(STAGES["agenda"].module)["versions"])
    assert "cplex" not in fingerprint(STAGES["verify"].module)["versions"]


def test_the_report_depends_on_every_version_that_it_names():
    assert set(installed_versions()) <= set(fingerprint(STAGES["report"].module)["versions"])


def test_every_library_has_a_known_version():
    for found in fingerprints(SOURCE).values():
        found["versions"].pop("cplex", None)
        assert not {"absent", "unknown"} & set(found["versions"].values())
