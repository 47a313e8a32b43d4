"""Looking at a workspace, and changing it as a user would."""

import subprocess

from minga.flows import cli

ALL_STAGES = ["ingest", "score", "corridors", "agenda", "verify", "diary", "bound", "report"]


def minga(root, *arguments):
    return cli.run(arguments, root)


def shell(root, *command, **options):
    return subprocess.run(command, cwd=root, capture_output=True, text=True, **options)


def outputs(root):
    """The bytes of the plan and of its report."""
    files = [*root.glob("data/plan/**/*"), *root.glob("data/report/**/*")]
    return {str(file.relative_to(root)): file.read_bytes() for file in files if file.is_file()}


def edit(path, old, new):
    text = path.read_bytes().decode()
    assert old in text
    path.write_bytes(text.replace(old, new, 1).encode())


def shorten_a_shift(root):
    edit(root / "data/raw/availability.csv", "Ana,Tue,08:00,10:00", "Ana,Tue,08:00,09:00")
