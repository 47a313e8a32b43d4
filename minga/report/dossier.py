"""Everything that a report draws on."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from minga.changes import Arrangement, Changes, compare
from minga.errors import Problem
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Baseline, Bounds, Draft

if TYPE_CHECKING:  # Importing these would load the table libraries just to print a summary.
    from minga.score import Quotas
    from minga.verifier import Verdict


@dataclass(frozen=True)
class Dossier:
    hospital: Hospital
    params: Params
    warnings: tuple[Problem, ...]
    quotas: "Quotas"
    draft: Draft
    verdict: "Verdict"
    bounds: Bounds
    baseline: Baseline | None = None
    """The plan that this one repairs."""

    @cached_property
    def changes(self) -> Changes | None:
        """What differs from the baseline, if there is one."""
        if self.baseline is None:
            return None
        before = Arrangement.of(self.baseline.hospital, self.baseline)
        return compare(before, Arrangement.of(self.hospital, self.draft))
