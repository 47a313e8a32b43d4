"""The steps of a workspace's run: `prepare`, then each of the library's stages."""

from minga.tasks.steps.fingerprint import Fingerprints, current_versions
from minga.tasks.steps.prepare import has_new_inputs
from minga.tasks.steps.step import PLANNING, PREPARE, STEPS, Step, run_step
