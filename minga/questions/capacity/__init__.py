"""How many boxes a hospital needs: the work behind `minga.capacity`. See docs/capacity.md."""

from minga.questions.capacity.question import find_capacity
from minga.questions.capacity.trials import Progress, Trials
