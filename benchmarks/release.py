"""This checkout beside a release: `minga.plan` and the whole command, on hospitals and campuses."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Generic, TypeVar

import minga
from benchmarks.generate import campus, generate, write_tables
from benchmarks.installations import CHECKOUT, Installation, the_release, this_checkout
from benchmarks.page import table
from benchmarks.runs import Run, run_command, time_call
from minga.domain import Hospital
from minga.tasks.workspace import paths

RELEASE = "358fe0c"
FULLER = 1.15
CALLS = 3
"""`minga.plan` is timed so many times, each in a new process, and the quickest counts."""
_SEARCHES = ("corridors", "agenda", "bound")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Pair(Generic[Result]):
    """One measurement, of the release and of this checkout."""

    before: Result
    now: Result


@dataclass(frozen=True)
class Measurements:
    """All that the section measures. Calls and commands are listed by hospital."""

    first_call: Pair[float]
    """The first run after an install, on the first hospital, as is `first_command`."""
    first_command: Pair[Run]
    calls: dict[str, Pair[float]]
    commands: dict[str, Pair[Run]]
    ten: Pair[Run]
    thirty: Run


def measure() -> str:
    """Plan six hospitals and two campuses, and return the figures and the verdicts as Markdown."""
    hospitals = {"the sample": minga.read_hospital(CHECKOUT / paths.RAW)}
    hospitals |= {f"seed {seed}": generate(seed) for seed in (10, 11, 12)}
    hospitals |= {f"seed {seed}, fuller": generate(seed, load=FULLER) for seed in (13, 14)}
    return describe(compare(hospitals, campus(10, 10), campus(10, 30)))


def compare(hospitals: Mapping[str, Hospital], ten: Hospital, thirty: Hospital) -> Measurements:
    """Run the release and this checkout in turn, on each hospital and on the smaller campus."""
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        release, checkout = the_release(RELEASE, scratch / "before"), this_checkout(scratch / "now")

        def both(run: Callable[[Installation, Path], Result], name: str) -> Pair[Result]:
            print(f"  {name}", flush=True)
            return Pair(run(release, scratch / name), run(checkout, scratch / name))

        for name, hospital in {**hospitals, "ten": ten, "thirty": thirty}.items():
            write_tables(hospital, scratch / name)
        first = next(iter(hospitals))
        first_call, first_command = both(_time_first_call, first), both(run_command, first)
        calls = {name: [both(time_call, name) for _ in range(CALLS)] for name in hospitals}
        return Measurements(
            first_call,
            first_command,
            {
                n: Pair(min(c.before for c in some), min(c.now for c in some))
                for n, some in calls.items()
            },
            {name: both(run_command, name) for name in hospitals},
            both(run_command, "ten"),
            run_command(checkout, scratch / "thirty"),
        )


def _time_first_call(installation: Installation, tables: Path) -> float:
    """It has caches of its own, so that the first command finds none either."""
    return time_call(replace(installation, caches=installation.caches / "call"), tables)


def describe(found: Measurements) -> str:
    """Write the comparison, the verdict on each criterion, and the checkout's gaps and stages."""
    first = next(iter(found.calls))
    rows = [
        *((name, _times(found.calls[name]), *_commands(c)) for name, c in found.commands.items()),
        (
            f"{first}, after an install",
            _times(found.first_call),
            _times(_seconds(found.first_command)),
        ),
        ("ten hospitals", "", *_commands(found.ten)),
    ]
    headings = ("release → now", "`minga.plan`", "command", "value", "in one box all week")
    runs = {name: c.now for name, c in found.commands.items()}
    runs |= {"ten hospitals": found.ten.now, "thirty hospitals": found.thirty}
    gaps = ("`agenda` gap", "`total` gap", "`free_quotas` gap", "specialty match")
    costs = ("start", *_SEARCHES, "the rest", "memory")
    return "\n\n".join(
        (
            table(headings, [(*row, *[""] * (len(headings) - len(row))) for row in rows]),
            table(("criterion", "measured", "verdict"), _verdicts(found)),
            table(("now", *gaps, *costs), [(name, *_profile(run)) for name, run in runs.items()]),
        )
    )


def _verdicts(found: Measurements) -> Iterator[tuple[str, str, str]]:
    def judge(criterion: str, figure: str, is_met: bool) -> tuple[str, str, str]:
        return criterion, figure, "met" if is_met else "**missed**"

    commands = [*found.commands.values(), found.ten]
    for criterion, times in (
        ("`minga.plan` no slower, in each hospital", list(found.calls.values())),
        ("the command no slower, in each hospital", list(map(_seconds, commands))),
    ):
        share = sum(pair.now for pair in times) / sum(pair.before for pair in times)
        worst = max(pair.now / pair.before for pair in times)
        yield judge(criterion, f"{share:.0%} in all, {worst:.0%} at worst", worst <= 1)
    value = min(_value(pair.now) - _value(pair.before) for pair in commands)
    yield judge("no less value, in each hospital", f"{value:+,.0f} at worst", value > -0.5)
    gain = min(_in_one_box(pair.now) - _in_one_box(pair.before) for pair in commands)
    yield judge("no fewer in one box, in each hospital", f"{gain:+} at worst", gain >= 0)
    gap = found.commands["the sample"].now.summary["gap"]["agenda"]
    yield judge("the sample's `agenda` gap under 0.15%", f"{gap:.3%}", gap < 0.0015)
    seconds, memory = found.thirty.seconds, found.thirty.peak_megabytes
    growth = seconds / found.ten.now.seconds
    yield judge("thirty in 3.5 times ten", f"{seconds:.1f} s, {growth:.2f} times", growth <= 3.5)
    yield judge("thirty in under 4 GB", f"{memory / 1000:.2f} GB", memory < 4000)


def _times(pair: Pair[float]) -> str:
    return f"{pair.before:.1f} → {pair.now:.1f} s ({pair.now / pair.before:.0%})"


def _seconds(pair: Pair[Run]) -> Pair[float]:
    return Pair(pair.before.seconds, pair.now.seconds)


def _commands(pair: Pair[Run]) -> tuple[str, str, str]:
    doctors = pair.now.summary["one_box_all_week"]["out_of"]
    return (
        _times(_seconds(pair)),
        f"{_value(pair.before):,.0f} → {_value(pair.now):,.0f}",
        f"{_in_one_box(pair.before):,} → {_in_one_box(pair.now):,} of {doctors:,}",
    )


def _profile(run: Run) -> Iterator[str]:
    yield from (f"{run.summary['gap'][bound]:.2%}" for bound in ("agenda", "total", "free_quotas"))
    hours = run.summary["match_hours"]
    yield f"{hours['specialty'] / sum(hours.values()):.1%}"
    parts = [run.stage_seconds[part] for part in ("start", *_SEARCHES)]
    yield from (f"{seconds:.1f} s" for seconds in (*parts, run.seconds - sum(parts)))
    yield f"{run.peak_megabytes:,.0f} MB"


def _value(run: Run) -> float:
    return float(run.summary["value"]["total"])


def _in_one_box(run: Run) -> int:
    return int(run.summary["one_box_all_week"]["doctors"])
