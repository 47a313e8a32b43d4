"""Chooses what a run starts from: a publication, an adoption, a plan's files or the tables.

The choice is made before the run, and written to the baseline's file, which DVC tracks. So no
stage reads anything that is chosen here. See docs/replanning.md.
"""

from minga.tasks.baselines.adoptions import record_adoption
from minga.tasks.baselines.choice import StartingPoint, choose_baseline, choose_for_run
from minga.tasks.baselines.diaries import diary_in_force, diary_of_current_plan
from minga.tasks.baselines.edited import (
    describe_faults,
    edited_baseline,
    name_of,
    open_edited,
    verify_diary,
    verify_edited,
)
from minga.tasks.baselines.in_force import entry_in_force, publications_of
from minga.tasks.baselines.replaced import HandWork, blank_plan_warning
from minga.tasks.baselines.start import Start
