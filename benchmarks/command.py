"""The whole command, on the sample and on generated hospitals of its size."""

from benchmarks.generate import generate
from benchmarks.page import marks, table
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
    agenda, total = (
        max(r.summary["gap"][name] for r in runs.values()) for name in ("agenda", "total")
    )
    stage = max(run.stage_seconds["agenda"] for run in runs.values())
    whole = max(run.seconds for run in runs.values())
    memory = max(run.peak_megabytes for run in runs.values())
    verdicts = [
        ("`agenda` gap at most 0.5%", f"at worst {agenda:.2%}", agenda <= 0.005),
        ("`total` gap at most 0.5%", f"at worst {total:.2%}", total <= 0.005),
        ("agenda stage about 10 s (up to 12)", f"at worst {stage:.1f} s", stage <= 12),
        ("command about 45 s (up to 50)", f"at worst {whole:.1f} s", whole <= 50),
        ("under 1 GB", f"at worst {memory:.0f} MB", memory < 1000),
    ]
    return f"{table(headings + costs, rows)}\n\n{marks(verdicts)}"
