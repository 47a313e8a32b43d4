"""How many boxes a hospital needs: the work behind `minga.capacity`. See docs/capacity.md."""

from minga.questions.capacity.question import find_capacity, trial_params
from minga.questions.capacity.transfers import with_needs
from minga.questions.capacity.trials import Progress, Runner, Trial, TrialPlan, Trials, plan_trial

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
