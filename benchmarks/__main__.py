"""`python -m benchmarks [SECTION ...]` measures, and rewrites those parts of docs/benchmarks.md."""

import argparse
from importlib import import_module

from benchmarks.page import replace_section

SECTIONS = (
    "release",
    "one_box",
    "steps",
    "thesis",
    "speed",
    "peer",
    "planted",
    "replan",
    "moves",
    "dates",
    "capacity",
    "explanation",
    "edge",
    "reading",
    "oversized",
    "reports",
)


def main() -> None:
    """Measure the sections that the command line names, or all, and rewrite them in the page."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    chosen = parser.parse_args().sections or SECTIONS
    if unknown := [name for name in chosen if name not in SECTIONS]:
        parser.error(f"no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    for name in chosen:
        print(f"Measuring {name}", flush=True)
        text = import_module(f"benchmarks.{name}").measure()
        print(text, flush=True)
        replace_section(name, text)


if __name__ == "__main__":
    main()
