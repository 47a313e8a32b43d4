"""The thesis's tables 6.4 to 6.6, on generated hospitals of its five sizes."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import minga
from benchmarks.generate import generate
from benchmarks.page import table
from benchmarks.thesis_sample import measure_sample
from benchmarks.thesis_solves import GRACE, MethodResult, solve_within
from minga.api import Plan
from minga.domain import Hospital
from minga.params import AgendaParams, CorridorParams, Params, SolverParams
from minga.plan_io import write_plan
from minga.planning.bound import compute_bounds
from minga.planning.corridors import distribute
from minga.planning.drafting import solve_agenda
from minga.planning.score import score
from minga.planning.whole_model import whole_model_size

SEED = 20
SECONDS = (0, 25, 20, 15, 15)
"""For each solve, by instance."""
METHODS = ("exact", "lagrangian", "lp")
HEURISTIC = Params(
    corridors=CorridorParams(method="greedy"),
    solver=SolverParams(target_gap=0.005),
    agenda=AgendaParams(method="mip"),
)


@dataclass(frozen=True)
class Instance:
    """One of the thesis's five instances: its size, and the figures published for it."""

    number: int
    doctors: int
    boxes: int
    periods: int
    specialties: int
    days: int
    corridors: int
    """Assumed for all but instance 0: table 6.4 gives none."""
    values: str
    """The row of table 6.5: the heuristic, (P), LR, LP, and the gaps to (P) and to LR."""
    times: str
    """The row of table 6.6, in seconds."""

    def hospital(self) -> Hospital:
        """Generate a synthetic hospital of this size."""
        return generate(
            SEED + self.number,
            doctors=self.doctors,
            boxes=self.boxes,
            specialties=self.specialties,
            corridors=self.corridors,
            days=self.days,
            blocks_per_day=self.periods // self.days,
        )


INSTANCES = (
    Instance(
        0, 130, 80, 100, 24, 5, 5, "597,785 – 962,116 1,247,840 – 37.9%", "5,749 – 26,290 403"
    ),
    Instance(1, 51, 30, 40, 9, 4, 3, "111,155 – 166,940 198,880 – 33.4%", "138 – 9,245 8"),
    Instance(2, 36, 18, 24, 6, 4, 2, "53,465 59,250 73,620 81,360 9.8% 27.4%", "11 29,302 30 1"),
    Instance(3, 20, 12, 16, 5, 4, 2, "28,070 31,290 33,920 37,440 10.3% 17.2%", "10.5 28,794 7 <1"),
    Instance(4, 15, 9, 12, 4, 3, 2, "15,330 16,760 17,780 19,660 8.5% 13.8%", "10.5 30 <1 <1"),
)


@dataclass(frozen=True)
class Heuristic:
    """The result of the thesis's heuristic on one instance."""

    value: float
    agenda_gap: float
    seconds: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Trial:
    """The results of every method on one instance."""

    instance: Instance
    gigabytes: float
    seconds: float
    heuristic: Heuristic
    default: Plan
    default_seconds: float
    solves: dict[str, MethodResult]
    """By method. Empty where (P) is refused for its memory."""


def measure(instances: Sequence[Instance] = INSTANCES, seconds: Sequence[float] = SECONDS) -> str:
    """Run every method on each instance, and return Markdown with the thesis's figures too."""
    trials = [_run_trial(instance, seconds[instance.number]) for instance in instances]
    parts = (_instances(trials), _values(trials), _default(trials), _times(trials))
    return "\n\n".join(text for part in (*parts, measure_sample()) for text in part)


def _run_trial(instance: Instance, seconds: float) -> Trial:
    hospital, params = instance.hospital(), Params()
    heuristic, began = _heuristic(hospital), time.perf_counter()
    default = minga.plan(hospital, params)
    took, gigabytes = time.perf_counter() - began, whole_model_size(hospital, params).gigabytes
    methods = METHODS if gigabytes <= params.solver.memory_gb else ()
    solves = {name: solve_within(name, hospital, heuristic.value, seconds) for name in methods}
    best = max(
        heuristic.value, default.verdict.value.total, solves.get("exact", MethodResult()).value or 0
    )
    if min([default.bounds.free_quotas, *(s.bound for s in solves.values())]) < best * (1 - 1e-6):
        raise RuntimeError(f"a bound of instance {instance.number} is below a plan's value")
    return Trial(instance, gigabytes, seconds, heuristic, default, took, solves)


def _heuristic(hospital: Hospital) -> Heuristic:
    began = time.perf_counter()
    layouts = distribute(hospital, score(hospital, HEURISTIC).counts, HEURISTIC)
    draft = solve_agenda(hospital, layouts, HEURISTIC)
    seconds = time.perf_counter() - began
    with TemporaryDirectory() as folder:
        write_plan(Path(folder), hospital, draft, HEURISTIC)
        verdict = minga.verify(folder, hospital, HEURISTIC)
    verdict.require_valid()
    gap = 1 - verdict.value.agenda / compute_bounds(hospital, draft, HEURISTIC).agenda
    return Heuristic(verdict.value.total, gap, seconds, draft.notes)


def _instances(trials: Sequence[Trial]) -> list[str]:
    sizes = ("doctors", "boxes", "periods", "specialties", "days", "corridors")
    rows = [
        (
            t.instance.number,
            *(getattr(t.instance, n) for n in sizes),
            f"{t.gigabytes:.1f} GB",
            f"{t.seconds:g} s" if t.solves else "–",
        )
        for t in trials
    ]
    return [
        "**The data and the weights differ from the thesis's,** which published neither. These "
        "hospitals are generated at its sizes, with assumed numbers of corridors. It ran CPLEX "
        "on a laptop, and its figures stand here for reference, not as a race. **The `total` gap "
        "and the thesis's 37.9% do not measure one thing:** `total` keeps the box counts, while "
        "the thesis's bounds and `free_quotas` let them change.",
        "### Instances (table 6.4)",
        table(("instance", *sizes, "estimated memory of (P)", "time limit"), rows),
    ]


def _values(trials: Sequence[Trial]) -> list[str]:
    rows: list[Sequence[str]] = []
    for trial in trials:
        number, value = trial.instance.number, trial.heuristic.value
        cells = ["refused"] * 3 + ["–"] * 2
        if trial.solves:
            exact, lagrangian, lp = (trial.solves[method] for method in METHODS)
            cells = [_whole(exact), _bound(lagrangian), _bound(lp), _gap_to_whole(value, exact)]
            cells.append(_gap(value, lagrangian.bound))
        rows.append((f"{number}, thesis", *trial.instance.values.split()))
        rows.append((f"{number}, here", f"{value:,.0f}", *cells))
    notes = [f"Instance {t.instance.number}: {n}" for t in trials for n in t.heuristic.notes]
    worst = max(trial.heuristic.agenda_gap for trial in trials)
    histories = [solve.history for trial in trials for solve in trial.solves.values()]
    gain = max((1 - min(h) / h[0] for h in histories if h and h[0] < math.inf), default=0)
    return [
        "### The thesis's methods (table 6.5)",
        table(("instance", "heuristic", "(P)", "LR", "LP", "gap to (P)", "gap to LR"), rows),
        " ".join(
            [
                "The heuristic is scoring, `corridors.method: greedy`, and stage two by "
                "`agenda.method: mip` with `solver.target_gap: 0.005`, "
                "in place of the thesis's single MIP. "
                f"Its `agenda` gap was at worst {worst:.2%}.",
                *notes,
                f"The subgradient method lowered LR's first bound by at most {gain:.2%}.",
            ]
        ),
        "The clock stops these solves, so their figures vary between runs. (P) and LP get the "
        "time limit in the solver, and each subproblem of LR a third of it. Each method ends "
        f"after {GRACE:g} times the limit in all. A stopped (P) shows its best plan and "
        "its dual bound, and a stopped LR its best bound so far. A refused model exceeds the "
        f"default `solver.memory_gb`, {Params().solver.memory_gb:g}. Models that exceed the free "
        "CPLEX's size run on HiGHS.",
    ]


def _default(trials: Sequence[Trial]) -> list[str]:
    rows = []
    for trial in trials:
        value, bounds = trial.default.verdict.value.total, trial.default.bounds
        rows.append(
            (
                trial.instance.number,
                f"{value:,.0f}",
                f"{value / trial.heuristic.value - 1:+.2%}",
                f"{bounds.total:,.0f}",
                f"{1 - value / bounds.total:.2%}",
                f"{bounds.free_quotas:,.0f}",
                _gap(value, bounds.free_quotas),
            )
        )
    headings = ("instance", "value", "over the heuristic", "`total` bound", "gap")
    return [
        "### Minga's default on the same hospitals",
        table((*headings, "`free_quotas` bound", "gap"), rows),
        "`free_quotas` bounds the same problem as LR and LP. (P) can gain over both plans by "
        "[hoarding boxes](thesis.md#the-whole-model).",
    ]


def _times(trials: Sequence[Trial]) -> list[str]:
    rows: list[Sequence[str]] = []
    for trial in trials:
        number, cells = trial.instance.number, [_time(s) for s in trial.solves.values()]
        ours = (f"{trial.heuristic.seconds:.1f}", *(cells or ["refused"] * 3))
        rows.append((f"{number}, thesis", *trial.instance.times.split(), ""))
        rows.append((f"{number}, here", *ours, f"{trial.default_seconds:.1f}"))
    return [
        "### Seconds (table 6.6)",
        table(("instance", "heuristic", "(P)", "LR", "LP", "default"), rows),
        "Building the models is included. The default is `minga.plan`, with its verification and "
        "its three bounds, which the heuristic's time leaves out.",
    ]


def _whole(solve: MethodResult) -> str:
    if not solve.stopped:
        return f"{solve.value:,.0f}"
    found = "no solution" if solve.value is None else f"{solve.value:,.0f}"
    return f"stopped: {found}" + (f", ≤ {solve.bound:,.0f}" if solve.bound < math.inf else "")


def _bound(solve: MethodResult) -> str:
    return "stopped: " * solve.stopped + (
        f"{solve.bound:,.0f}" if solve.bound < math.inf else "none"
    )


def _gap(value: float, bound: float) -> str:
    return f"{1 - value / bound:.1%}" if bound < math.inf else "–"


def _gap_to_whole(value: float, exact: MethodResult) -> str:
    if not exact.stopped or exact.bound == math.inf:
        return _gap(value, exact.bound)
    return f"{_gap(value, max(value, exact.value or 0))} to {_gap(value, exact.bound)}"


def _time(solve: MethodResult) -> str:
    details = ["stopped"] * solve.stopped
    if iterations := len(solve.history):
        details.append(f"{iterations} iteration{'s' if iterations > 1 else ''}")
    return f"{solve.seconds:.1f}" + (f" ({', '.join(details)})" if details else "")
