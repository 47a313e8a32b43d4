"""The installations of Minga that are compared: this checkout's, and those of releases."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Installation:
    """A Python environment with Minga in it."""

    name: str
    scripts: Path
    """The folder that holds its `python` and its `minga`."""
    caches: Path
    """Where it keeps what a first run makes: Prefect's database, and the compiled kernels."""

    @property
    def variables(self) -> dict[str, str]:
        """The environment of its processes. The developer's Prefect and modules stay out of it."""
        foreign = ("PREFECT_", "PYTHONPATH")
        kept = {name: text for name, text in os.environ.items() if not name.startswith(foreign)}
        return kept | {
            "PREFECT_HOME": str(self.caches / "prefect"),
            "NUMBA_CACHE_DIR": str(self.caches / "kernels"),
        }


def this_checkout(caches: Path) -> Installation:
    """Give the checkout its bytecode, as installing it would, and return its installation."""
    compile_all = [sys.executable, "-m", "compileall", "-q", "minga", "tasks", "flows"]
    subprocess.run(compile_all, cwd=CHECKOUT, check=True)
    return Installation("now", Path(sys.executable).parent, caches)


def the_release(commit: str, caches: Path) -> Installation:
    """Install a release from git with its own pins, unless that is done, and return it."""
    environment = f".venv/releases/{commit}"
    subprocess.run(["make", "--silent", f"{environment}/installed"], cwd=CHECKOUT, check=True)
    return Installation(commit, CHECKOUT / environment / "bin", caches)
