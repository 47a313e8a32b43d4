"""Publishes under a mishap, as a script: `mishaps.py kill|full WORKSPACE...`.

Each workspace's folder is named for the moment to die at, or the kilobytes left on the disk.
Every attempt is a fork of this process, which saves importing DVC each time.
"""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from minga.flows import cli
from minga.tasks.archive.publishing import manifest_versions


def publish(root, before=lambda: None):
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    before()
    sys.stdout = sys.stderr
    os._exit(cli.run(["publish", "2028"], root))


def kill(root):
    kind, word = root.name.replace("|", "/").split(" ")

    def watch(event, details):
        if event == kind and word in str(details[:2]):
            os.kill(os.getpid(), signal.SIGKILL)

    return publish(root, lambda: sys.addaudithook(watch))


def full(root):
    """Needs a mount namespace of its own, which takes the small disk with it when it ends."""
    disk = root.with_name(f"disk {root.name}")
    disk.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk], check=True)
    copy = shutil.copytree(root, disk / "w")
    (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - 1024 * int(root.name)))
    status = publish(copy)
    shutil.rmtree(root)
    shutil.copytree(copy, root)
    return status


if __name__ == "__main__":
    manifest_versions()
    mishap = {"kill": kill, "full": full}[sys.argv[1]]
    print(*[mishap(Path(root)) for root in sys.argv[2:]])
