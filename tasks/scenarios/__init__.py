"""Named variants of a hospital, planned side by side. docs/scenarios.md describes them.

file → each scenario's inputs → a plan on a Dask worker → the comparison → the output folder
"""

from minga.tasks.scenarios import output
from minga.tasks.scenarios.comparison import (
    STATUSES,
    ComparisonRow,
    as_csv,
    as_text,
    compare,
    files_of,
    has_plan,
)
from minga.tasks.scenarios.file import Scenario, read_scenarios
from minga.tasks.scenarios.inputs import prepare_job
from minga.tasks.scenarios.planning import PLANNING_PROCESS, Files, Job, PlanningProcess, plan_job
