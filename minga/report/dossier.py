"""Everything that a report draws on."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from minga.errors import Problem
from minga.hospital import Hospital
from minga.params import Params
from minga.results import Bounds, Draft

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
