"""Notes what each step of a search left, for `steps` in summary.json."""

from collections.abc import Sequence

from minga.domain import SearchStep
from minga.planning.agenda.one_box.weeks import count_in_one_box
from minga.schedule import Schedule, seat_in_part


def step_taken(name: str, schedule: Schedule, engines: Sequence[str] = ()) -> SearchStep:
    """Measure a schedule after a step, whose MIPs went to these engines.

    Stranded days count as a partial plan would have them.
    """
    change = seat_in_part(schedule)
    value, one_box = round(schedule.value(), 6), count_in_one_box(schedule)
    schedule.undo(change)
    solver = max(sorted(set(engines)), key=engines.count, default=None)
    return SearchStep(name, solver, value, one_box, len(engines))
