"""The versions that a report names. The report stage reruns when one of them changes."""

import sys
from importlib import metadata

NAMED = ("minga", "cplex", "docplex", "highspy", "numpy", "pandera", "polars", "pyomo")


def installed_versions() -> dict[str, str]:
    """CPLEX is left out where it is not installed."""
    versions = {"python": f"{sys.version_info.major}.{sys.version_info.minor}"}
    for name in NAMED:
        try:
            versions[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return versions
