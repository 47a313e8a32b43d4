"""The whole command on campuses of one, three and ten hospitals."""

from benchmarks.generate import campus
from benchmarks.page import table
from benchmarks.workspace import run_plan

SEED = 10
STAGES = ("corridors", "agenda", "bound")


def measure() -> str:
    """Time `minga plan` on each campus, and return its gaps and costs as Markdown."""
    runs = {size: run_plan(campus(SEED, size)) for size in (1, 3, 10)}
    rows = [
        (
            size,
            "{doctors:,} / {boxes} / {specialties}".format(**run.summary["counts"]),
            *(f"{run.summary['gap'][bound]:.2%}" for bound in ("agenda", "total")),
            *(f"{run.stage_seconds[stage]:.1f} s" for stage in STAGES),
            f"{run.seconds:.1f} s",
            f"{run.peak_megabytes:.0f} MB",
        )
        for size, run in runs.items()
    ]
    headings = ("hospitals", "doctors / boxes / specialties", "`agenda` gap", "`total` gap")
    one, ten = runs[1], runs[10]
    whole = ten.seconds / one.seconds
    stages = sum(ten.stage_seconds.values()) / sum(one.stage_seconds.values())
    growth = f"Ten take {whole:.1f} times as long as one, or {stages:.1f} without the start-up."
    return f"{table((*headings, *STAGES, 'command', 'memory'), rows)}\n\n{growth}"
