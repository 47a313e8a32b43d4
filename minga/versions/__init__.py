"""The versions of Python and of libraries, for reports, fingerprints, manifests and workers."""

import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata

REPORTED = ("minga", "cplex", "docplex", "highspy", "numpy", "pandera", "polars", "pyomo")
"""What a report names. The report stage reruns when one of them changes."""


def installed_versions(names: Iterable[str] = REPORTED) -> dict[str, str]:
    """Return Python's version, then that of each named distribution that is installed."""
    versions = {"python": f"{sys.version_info.major}.{sys.version_info.minor}"}
    return versions | {name: version for name in names if (version := _version(name))}


def forget_versions() -> None:
    """Have the versions read afresh, in a process that may have outlived an upgrade."""
    _version.cache_clear()


@cache
def _version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None
