"""The stages of a plan, and their order.

`minga.plan`, the Prefect tasks and dvc.yaml all follow `STAGES`. To add a stage, name what it
writes in outputs.py, put its `run` in stages/, and list it in order.py.
"""

from minga.pipeline import outputs
from minga.pipeline.context import StageContext, collect_result
from minga.pipeline.garbage import rare_collections
from minga.pipeline.in_memory import run_in_memory
from minga.pipeline.order import STAGES, Stage
from minga.pipeline.outputs import Output
from minga.pipeline.timing import explain_in_time, timed_run, untimed_run
from minga.pipeline.warming import warm_up
