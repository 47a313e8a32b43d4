"""Everything that a planning run produces."""

from dataclasses import dataclass

from minga.domain.baseline import Baseline
from minga.domain.diary import Diary, PreviousPlan
from minga.domain.hospital import Hospital
from minga.domain.plan import Bounds, Draft, Quotas
from minga.domain.verdict import Verdict
from minga.errors import Problem
from minga.params import Params


@dataclass(frozen=True)
class PlanResult:
    """A verified plan with its inputs and its bounds. Every report is drawn from one."""

    hospital: Hospital
    params: Params
    warnings: tuple[Problem, ...]
    quotas: Quotas
    draft: Draft
    verdict: Verdict
    bounds: Bounds
    baseline: Baseline | None = None
    """What the plan started from."""
    diary: Diary | None = None
    """Who is where on each date. Every run gives one."""
    previous: PreviousPlan | None = None
    """The plan that this one takes over from, with its diary."""
