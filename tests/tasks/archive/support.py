"""Git, DVC and published plans, as the archive's tests use them."""

import hashlib
import json
from pathlib import Path

from tests.workspaces import minga, shell

IDENTITY = ("-c", "user.name=Minga", "-c", "user.email=minga@example.org")


def git(root, *arguments):
    return shell(root, "git", *IDENTITY, *arguments, check=True).stdout.strip()


def set_remote(root, place):
    with (root / ".dvc/config").open("a", encoding="utf-8") as config:
        config.write(f"    remote = store\n['remote \"store\"']\n    url = {place}\n")


def clone(origin, target):
    git(target.parent, "clone", "--quiet", str(origin), target.name)
    return target


def stored(store, content):
    """Where a DVC cache or remote keeps these bytes."""
    md5 = hashlib.md5(content).hexdigest()
    return Path(store) / "files/md5" / md5[:2] / md5[2:]


def spoil(path):
    """DVC takes a read-only object on trust."""
    path.chmod(0o644)
    path.write_bytes(path.read_bytes() + b"\n")
    path.chmod(0o444)


def printed(capsys, root, *arguments):
    """A command's exit status, and its JSON."""
    capsys.readouterr()
    status = minga(root, *arguments, "--json")
    return status, json.loads(capsys.readouterr().out)


def dvc(root, *arguments):
    done = shell(root, "dvc", *arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def hire(root, doctor, shift="Tue,13:00,15:00"):
    with (root / "data/raw/availability.csv").open("a", encoding="utf-8") as table:
        table.write(f"{doctor},{shift},Urología\n")
