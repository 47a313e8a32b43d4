import sys

from minga.tasks.processes import read_log, start_child
from tests.flows.serving.served import wait_for

CHILD = r"""
import os, stat, subprocess, sys, threading
from minga.tasks.processes import end_with_parent
ended = threading.Event()
end_with_parent(ended.set)
subprocess.run([sys.executable, "-c", "import sys; sys.stdin.read()"], timeout=30)
print("ter\xe7a", stat.S_ISFIFO(os.fstat(0).st_mode), ended.is_set(), flush=True)
os.close(os.open(sys.argv[1], os.O_CREAT))
sys.exit(7 if ended.wait(60) else 1)
"""


def test_nothing_but_the_watcher_can_touch_the_parents_pipe(tmp_path):
    """On Windows, whatever else touched it would hang. Here, only what reads it does."""
    log, printed = tmp_path / "log", tmp_path / "printed"
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0"}
    with start_child([sys.executable, "-c", CHILD, str(printed)], locale, log) as child:
        wait_for(lambda: printed.exists() or child.poll() is not None)
    assert read_log(log) == "terça False False\n"
    assert child.returncode == 7
