"""How many boxes a hospital needs: the work behind `minga.capacity`. See docs/capacity.md."""

from minga.sizing.question import find_capacity, trial_params
from minga.sizing.transfers import with_needs
from minga.sizing.trials import Progress, Runner, Trial, TrialPlan, Trials, plan_trial

__all__ = [
    "Progress",
    "Runner",
    "Trial",
    "TrialPlan",
    "Trials",
    "find_capacity",
    "plan_trial",
    "trial_params",
    "with_needs",
]
