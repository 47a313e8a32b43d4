"""The whole command, on the sample and on generated hospitals of its size."""

from benchmarks.generate import generate
from benchmarks.page import table
from benchmarks.workspace import run_plan

FULLER = 1.15


def measure() -> str:
    """Time `minga plan` on seven hospitals, and return their gaps and costs as Markdown."""
    runs = {"the sample": run_plan(None)}
    runs |= {f"seed {seed}": run_plan(generate(seed)) for seed in range(10, 13)}
    runs |= {
        f"seed {seed}, fuller": run_plan(generate(seed, load=FULLER)) for seed in range(13, 16)
    }
    rows = [
        (
            name,
            *(f"{run.summary['gap'][bound]:.2%}" for bound in ("agenda", "total", "free_quotas")),
            f"{(hours := run.summary['match_hours'])['specialty'] / sum(hours.values()):.1%}",
            "{doctors} of {out_of}".format(**run.summary["one_box_all_week"]),
            f"{run.stage_seconds['agenda']:.1f} s",
            f"{run.stage_seconds['bound']:.1f} s",
            f"{run.seconds:.1f} s",
            f"{run.peak_megabytes:.0f} MB",
        )
        for name, run in runs.items()
    ]
    headings = ("hospital", "`agenda` gap", "`total` gap", "`free_quotas` gap", "specialty match")
    costs = ("in one box all week", "agenda stage", "bound stage", "command", "memory")
    return table(headings + costs, rows)
