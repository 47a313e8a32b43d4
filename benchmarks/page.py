"""The measured parts of docs/benchmarks.md. Each stands between two comments that name it."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "benchmarks.md"


def replace_section(name: str, text: str, page: Path = PAGE) -> None:
    """Put new text between a section's two comments, with a line on the machine that was used."""
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, rest = page.read_text(encoding="utf-8").split(opening)
    after = rest.split(closing)[1]
    machine = (
        f"Measured by `python -m benchmarks {name}` on {os.cpu_count()} cores "
        f"({platform.system()} {platform.machine()}, Python {platform.python_version()}), "
        f"with a load average of {os.getloadavg()[1]:.1f} over its last five minutes."
    )
    page.write_text(f"{before}{opening}\n{text}\n\n{machine}\n{closing}{after}", encoding="utf-8")


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Write a Markdown table, with every column but the first aligned right."""
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
