"""Real kills, failed writes and rivals: the last good plan stays, and never passes for fresh."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from minga.tasks.dvc import is_current, open_pipeline, pipeline
from minga.tasks.steps import STEPS
from minga.tasks.workspace import paths
from tests.workspaces import edit, minga, outputs, shell, shorten_a_shift

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")


@pytest.fixture
def ask(planned):
    """Sends a line to mishaps.py, and returns its answer."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("mishaps.py"))]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)  # Files would fill.
    with subprocess.Popen(command, cwd=planned, text=True, **pipes) as script:

        def ask(line):
            print(line, file=script.stdin, flush=True)
            return script.stdout.readline().strip()

        yield ask
        print(script.communicate()[1])


def looks_fresh(root):
    with open_pipeline(root) as opened:
        return not opened.inputs_changed() and opened.is_up_to_date()


@pytest.mark.parametrize(
    ("mishap", "ending", "stages"),
    [("kill", "killed", list(STEPS)), ("fill", "refused", ["prepare", "agenda", "report"])],
    ids=["kill", "full disk"],
)
def test_a_run_cut_short_is_resumed_by_the_next(planned, ask, mishap, ending, stages):
    before = outputs(planned)
    shorten_a_shift(planned)
    for stage in stages:
        for moment in ("writing", "recording"):
            assert ask(f"{mishap} {stage} {moment}") == ending, (stage, moment)
            assert not looks_fresh(planned), (stage, moment)
            delivered = (stage, moment) == ("report", "recording")
            assert (outputs(planned) == before) != delivered, (stage, moment)
    after = outputs(planned)
    assert ask("kill ingest writing") == "done"  # That stage has no need to run.
    assert looks_fresh(planned)
    assert outputs(planned) == after
    assert minga(planned, "verify") == 0
    assert not (planned / paths.EDITED).exists()


def test_a_command_on_a_full_disk_says_so(planned):
    before = outputs(planned)
    shorten_a_shift(planned)
    # Python would leave cut-off bytecode for later imports.
    full = shell(planned, "sh", "-c", "ulimit -f 1; PYTHONDONTWRITEBYTECODE=1 exec minga plan")
    assert full.returncode == 1
    assert "File too large" in full.stderr or "disk full" in full.stderr
    assert "Traceback" not in full.stderr
    assert outputs(planned) == before
    assert not is_current(planned)


def test_a_second_command_is_refused_and_disturbs_nothing(planned, ask, capsys):
    shorten_a_shift(planned)
    assert ask("pause bound writing") == "paused"
    for command in (["plan"], ["replan"], ["publish", "x"], ["stage", "prepare"]):
        assert minga(planned, *command) == 2
        assert "Another Minga command is running" in capsys.readouterr().err
    assert ask("go on") == "done"
    assert looks_fresh(planned)


def test_a_table_saved_between_its_copy_and_its_hash_is_copied_again(planned, monkeypatch):
    saves = [lambda: edit(planned / "data/raw/availability.csv", "Beto,Mon,09", "Beto,Mon,10")]

    def copy_then_save(*arguments, run=pipeline.run_step):
        changed = run(*arguments)
        while saves:
            saves.pop()()
        return changed

    monkeypatch.setattr(pipeline, "run_step", copy_then_save)
    assert not is_current(planned)
    assert b"Beto,Mon,10" in (planned / paths.SNAPSHOT / "availability.csv").read_bytes()


def test_dvcs_claims_block_only_while_their_command_lives(planned, capsys):
    claims = planned / ".dvc/tmp/rwlock"
    claim = {"pid": os.getppid(), "cmd": "dvc repro"}
    claims.write_text(json.dumps({"write": {str(planned / paths.RAW): claim}}))
    assert minga(planned, "plan") == 2
    assert "A DVC command is running" in capsys.readouterr().err
    os.utime(claims, (0, 0))  # The process with that number is now younger than the claim.
    assert minga(planned, "plan") == 0
    claims.write_text('{"write": {"da')
    assert minga(planned, "plan") == 0


def test_a_torn_dvc_lock_is_named_with_its_remedy(planned, capsys):
    lock = planned / paths.PIPELINE_LOCK
    lock.write_bytes(lock.read_bytes().partition(b"stages")[0] + b"stages:\n  prepare:\n    cm")
    assert minga(planned, "plan") == 2
    assert "Delete dvc.lock" in capsys.readouterr().err
