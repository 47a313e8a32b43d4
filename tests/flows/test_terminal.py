"""The help, a shell's completion, and progress on a terminal and off one."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from minga.flows.cli import commands
from tests.workspaces import minga, shell


def test_the_help_lists_every_command_once_under_a_heading(tmp_path, capsys):
    with pytest.raises(SystemExit):
        minga(tmp_path, "--help")
    said = capsys.readouterr().out
    modules = Path(commands.__file__).parent.glob("[!_]*.py")
    assert sorted(re.findall(r"^  (\w+)", said, re.MULTILINE)) == sorted(m.stem for m in modules)
    assert "Make a plan:\n  init" in said


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(("typed", "offered"), [("rep", "replan"), ("audit --ex", "--export")])
def test_bash_completes_commands_and_options(tmp_path, capsys, typed, offered):
    assert minga(tmp_path, "completion", "bash") == 0
    ask = f"COMP_WORDS=(minga {typed}); COMP_CWORD={len(typed.split())}; _shtab_minga"
    script = f"{capsys.readouterr().out}\n{ask}; echo ${{COMPREPLY[@]}}"
    assert shell(tmp_path, "bash", input=script).stdout.split() == [offered]


LOG_DURING_A_JOB = """
import logging
from minga.flows.cli.terminal import set_up_output
from minga.tasks.progress import tracking
set_up_output()
with tracking(7) as report:
    report("[/b] job", 3)
    logging.getLogger("minga.tasks").info("[red]Ana[/b] :smile:")
"""


def test_progress_is_plain_lines_off_a_terminal(tmp_path):
    said = shell(tmp_path, sys.executable, "-c", LOG_DURING_A_JOB).stderr
    assert said == "[red]Ana[/b] :smile:\n"


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_gets_a_bar_and_names_stay_text():
    screen, device = os.openpty()
    env = os.environ | {"TERM": "xterm"}
    subprocess.run([sys.executable, "-c", LOG_DURING_A_JOB], stderr=device, env=env, check=True)
    os.close(device)
    shown = b""
    with suppress(OSError), os.fdopen(screen, "rb", 0) as terminal:  # Linux ends it with EIO.
        while more := terminal.read(4096):
            shown += more
    assert all(text in shown for text in (b"[/b] job", b"3/7", b"[red]Ana[/b] :smile:"))


SOLVE_WITHOUT_SIGMASK = """
import hashlib, signal, sys
from minga.flows.cli import terminal
vars(signal).pop("pthread_sigmask", None)
terminal._GRACE_SECONDS = 0.2
terminal.guard_interrupts()
if sys.argv[1] == "cplex":  # A market split, which no solver finishes.
    import random
    from minga.solvers import SolverLimits, new_model, solve_docplex
    model, draw = new_model("cplex"), random.Random(0)
    chosen = model.binary_var_list(60)
    for _ in range(7):
        weights = [draw.randrange(100) for _ in chosen]
        model.add(model.dot(chosen, weights) == sum(weights) // 2)
    print("solving", flush=True)
    solve_docplex(model, "cplex", SolverLimits(10**9), {})
else:
    print("solving", flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
print("carried on")
"""


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize("solver", ["cplex", "any long call"])
def test_ctrl_c_ends_a_solve_where_signals_cannot_be_blocked(solver):
    if solver == "cplex":
        pytest.importorskip("cplex")
    command = [sys.executable, "-c", SOLVE_WITHOUT_SIGMASK, solver]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        try:
            assert run.stdout.readline() == b"solving\n"
            time.sleep(1)
            run.send_signal(signal.SIGINT)
            out, said = run.communicate(timeout=60)
        finally:
            run.kill()
    assert out == b""
    assert (run.returncode, said[:11]) == (130, b"Interrupted") or b"KeyboardInterrupt" in said
